/** @internal In the order of tw_vgdl_result and tw_platformer_result. */
export const RESULTS: readonly Result[] = ["running", "win", "loss"];

export type Result = "running" | "win" | "loss";
