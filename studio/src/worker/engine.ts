// The page's side of a worker. All WebAssembly runs there, so no script can freeze the page.
import type { Diagnostic } from "tilewright";
import type { Jobs } from "./jobs";

export interface Request {
  id: number;
  job: keyof Jobs;
  parameters: unknown[];
}

export type Response = { id: number; value: unknown } | { id: number; problem: Diagnostic };

interface Pending {
  request: Request;
  settle: ((response: Response) => void) | undefined;
}

/** How long abandoned work may run on. Past this, a new worker is quicker than waiting. */
const GRACE_MILLISECONDS = 400;

export class JobError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.reason);
  }
}

export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof JobError) return error.diagnostic;
  const reason = error instanceof Error ? error.message : String(error);
  return { file: "", line: 0, column: 0, reason, text: reason };
}

export class Engine {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;

  run<Job extends keyof Jobs>(
    job: Job,
    ...parameters: Parameters<Jobs[Job]>
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    return new Promise((resolve, reject) => {
      const request = { id: ++this.lastId, job, parameters };
      const settle = (response: Response): void => {
        if ("problem" in response) reject(new JobError(response.problem));
        else resolve(response.value as Awaited<ReturnType<Jobs[Job]>>);
      };
      this.pending.set(request.id, { request, settle });
      this.post(request);
    });
  }

  /** Drops all work so far. Its promises never settle, so whatever awaits them simply stops. */
  abandon(): void {
    const ids = [...this.pending.keys()];
    if (ids.length === 0) return;
    this.pending.forEach((pending) => (pending.settle = undefined));
    setTimeout(() => {
      if (ids.some((id) => this.pending.has(id))) this.restart();
    }, GRACE_MILLISECONDS);
  }

  private post(request: Request): void {
    (this.worker ??= this.start()).postMessage(request);
  }

  private start(): Worker {
    const worker = new Worker(new URL("./main.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Response>) => this.receive(data);
    worker.onerror = () => {
      const problem = diagnosticOf("the page could not start its worker; reload it");
      this.stop();
      for (const id of [...this.pending.keys()]) this.receive({ id, problem });
    };
    return worker;
  }

  private receive(response: Response): void {
    this.pending.get(response.id)?.settle?.(response);
    this.pending.delete(response.id);
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private restart(): void {
    this.stop();
    for (const [id, { request, settle }] of this.pending) {
      if (settle) this.post(request);
      else this.pending.delete(id);
    }
  }
}
