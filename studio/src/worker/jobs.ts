import { decodeText } from "tilewright";
import * as exportJobs from "./export-jobs";
import * as platformerJobs from "./platformer-jobs";
import * as scriptJobs from "./script-jobs";
import * as vgdlJobs from "./vgdl-jobs";

/** All that a worker can be asked to do. */
export const jobs = { decodeText, ...scriptJobs, ...exportJobs, ...vgdlJobs, ...platformerJobs };
export type Jobs = typeof jobs;
