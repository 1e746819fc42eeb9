import "../styles/index.css";
import { fragmentValue } from "../shell/session";
import { Rater } from "./rater";

new Rater(fragmentValue("session") ?? "");
// A resumed session has the same address but for its key, and browsers do not reload for that.
addEventListener("hashchange", () => location.reload());
