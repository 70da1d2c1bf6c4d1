// Runs on a thread of its own, so that a host ends with the command even if the command is killed
// while the user's code is in an endless loop.
import { parentPort, workerData as commandPid } from "node:worker_threads";
import { killGroup } from "./process-group";

const cleanUpMs = 2_000;

const timer = setInterval(() => {
  if (process.ppid === commandPid) return;
  clearInterval(timer);
  setTimeout(() => killGroup(process.pid), cleanUpMs);
}, 250);
parentPort?.postMessage("on watch");
