// Loaded with --require: reports the process's peak memory, in kilobytes, on descriptor 3.
const { existsSync, readFileSync, writeSync } = require("node:fs");

const STATUS = "/proc/self/status";

/** On Linux, maxRSS starts at what the parent held when it started this process, so it may be the benchmark's own. */
function peakKilobytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, "utf8"))[1];
}

process.on("exit", () => writeSync(3, String(peakKilobytes())));
