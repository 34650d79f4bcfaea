// Installs each runtime named on the command line, unless it is there, and prints the path of its executable.
import { runtimePath } from './runtimes.js';

for (const runtime of process.argv.slice(2)) console.log(runtimePath(runtime));
