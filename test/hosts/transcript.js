// Runs the scenarios on a host, and writes down what happened in a form that can be compared across hosts.
import { show } from '../../tools/release/consumer/show.js';
import { scenarios } from './scenarios.js';

/** In a list, because a polluted prototype may add to an object. */
const owned = (cases, kind) => (Object.hasOwn(cases, kind) ? Object.entries(cases[kind]) : []);

function isRefusal(error, load) {
  try {
    return error instanceof load('@cborkit/core').CborError;
  } catch {
    // The core itself does not load, which its own line reports.
    return false;
  }
}

async function outcomeOf(action, load) {
  try {
    return `gives ${show(await action())}`;
  } catch (error) {
    if (!isRefusal(error, load)) return `crashes: ${error}\n${error?.stack}`;
    return `refuses: ${error.name} ${error.code} ${show(error.message)}`;
  }
}

/** Lines of `[entry point, 'works' or 'refuses', title, outcome]`, as JSON. */
export async function transcribe(specifiers, load) {
  const lines = [];
  for (const specifier of specifiers) {
    let cases = {};
    const prepare = () => {
      const exported = load(specifier);
      if (Object.hasOwn(scenarios, specifier)) cases = scenarios[specifier](exported, load);
      return Object.keys(exported).sort();
    };
    lines.push([specifier, 'works', 'loading', await outcomeOf(prepare, load)]);
    for (const kind of ['works', 'refuses']) {
      for (const [title, action] of owned(cases, kind))
        lines.push([specifier, kind, title, await outcomeOf(action, load)]);
    }
  }
  return JSON.stringify(lines);
}
