import "@xyflow/react/dist/base.css";
import "./styles/base.css";
import "./styles/window.css";
import "./styles/canvas.css";
import "./styles/editors.css";

import { createRoot } from "react-dom/client";

import { App } from "./panels/App";
import { keepReportsFresh } from "./pictures/reports";
import { connect } from "./state/commands";

const root = document.getElementById("root");
if (root !== null) {
  createRoot(root).render(<App />);
}
keepReportsFresh();
void connect();
