import "./styles/index.css";
import { Studio } from "./shell/studio";

new Studio();
