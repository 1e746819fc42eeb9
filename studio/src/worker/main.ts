import { TilewrightError } from "tilewright";
import type { Request, Response } from "./engine";
import { jobs } from "./jobs";

async function answer({ id, job, parameters }: Request): Promise<Response> {
  try {
    return { id, value: await (jobs[job] as (...values: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    const { diagnostic } =
      error instanceof TilewrightError ? error : new TilewrightError("system", String(error));
    return { id, problem: diagnostic };
  }
}

onmessage = async ({ data }: MessageEvent<Request>) => postMessage(await answer(data));
