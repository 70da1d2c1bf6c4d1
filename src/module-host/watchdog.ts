// Runs on a separate thread, so that the host exits with its parent even while the user's code is
// in an endless loop.
import { parentPort, workerData as commandPid } from "node:worker_threads";
import { killGroup } from "./process-group";

const cleanUpMs = 2_000;

const timer = setInterval(() => {
  if (process.ppid === commandPid) return;
  clearInterval(timer);
  setTimeout(() => killGroup(process.pid), cleanUpMs);
}, 250);
parentPort?.postMessage("ready");
