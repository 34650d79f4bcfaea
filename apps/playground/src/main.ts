import { Analyser } from './analyser.js';
import { codecCode } from './codec-code.js';
import { examples } from './examples.js';
import { fromFragment, largestLinked, toFragment } from './link.js';
import type { InputReport, Problem } from './protocol.js';
import { blankState, type State } from './state.js';
import { ByteView } from './views/byte-view.js';
import { codecPanel } from './views/codec-panel.js';
import { copyButtons } from './views/copy-buttons.js';
import { byId, counted } from './views/dom.js';
import { Focus } from './views/focus.js';
import { InputPanel } from './views/input-panel.js';
import { download, showResult, viewTabs } from './views/result-panel.js';
import { showSelection } from './views/selection-view.js';
import { showStatus } from './views/status-view.js';
import { setUpTheme } from './views/theme.js';
import { copy, toast } from './views/toast.js';
import { TreeView } from './views/tree-view.js';

let state = blankState;
let report: InputReport | undefined;

const focus = new Focus();
const input = new InputPanel(edit);
const showChoice = codecPanel((choice) => edit({ choice }));
const showView = viewTabs((view) => edit({ view }));
const exampleMenu = byId<HTMLSelectElement>('example');
const embeddedBox = byId<HTMLInputElement>('embedded');

const analyser = new Analyser({
  onBusy: (isBusy) => document.querySelector('main')?.setAttribute('aria-busy', String(isBusy)),
  onReport(newest) {
    report = newest;
    focus.show(report.outline, report.fault);
  },
  onResult(result) {
    // The codec meets the same fault as the outline did, unless it refuses something before that.
    const refusal = result.refusal?.name === report?.fault?.name ? undefined : result.refusal;
    focus.refuse(refusal);
    showResult(result);
    updateStatus(refusal);
  },
  onSaved: ({ file, failure }) => (file ? download(file) : toast(failure?.message ?? 'Nothing to save.')),
});

function updateStatus(refusal: Problem | undefined): void {
  if (!report) return;
  showStatus(report, refusal, {
    readAs: (format) => edit({ format }),
    showByte(offset) {
      focus.selectByte(offset);
      byId('bytes').focus();
    },
    showText: typeof state.source === 'string' ? (line, column) => input.point(line, column) : undefined,
  });
}

function show(next: State): void {
  state = next;
  input.show(state);
  showChoice(state.choice);
  showView(state.view);
  embeddedBox.checked = state.embedded;
  byId('code').textContent = codecCode(state.choice);
  exampleMenu.value = Object.keys(examples).find((name) => examples[name].source === state.source) ?? '';
  analyser.analyse(state);
}

function edit(change: Partial<State>): void {
  // A link left in the address bar would no longer match the page.
  if (location.hash) history.replaceState(null, '', location.pathname + location.search);
  show({ ...state, ...change });
}

function followLink(): void {
  if (!location.hash) return show({ ...blankState, ...Object.values(examples)[0] });
  const linked = fromFragment(location.hash);
  if (!linked) toast('This link is damaged or cut short.');
  show(linked ?? blankState);
}

async function share(): Promise<void> {
  const fragment = await toFragment(state);
  if (!fragment) return toast(`A link holds at most ${counted(largestLinked, 'byte')} of input.`);
  history.replaceState(null, '', fragment);
  await copy(location.href, 'Link copied. It holds your input.', 'Copy the link from the address bar.');
}

new ByteView(byId('bytes'), focus);
new TreeView(byId('tree'), focus);
showSelection(focus);
copyButtons(focus, () => state.embedded);
setUpTheme();
exampleMenu.append(
  Object.assign(new Option('Examples', ''), { disabled: true }),
  ...Object.keys(examples).map((name) => new Option(name)),
);
exampleMenu.addEventListener('change', () => edit({ ...blankState, ...examples[exampleMenu.value] }));
embeddedBox.addEventListener('change', () => edit({ embedded: embeddedBox.checked }));
byId('share').addEventListener('click', share);
byId('save').addEventListener('click', () => analyser.save(state));
byId('copy-code').addEventListener('click', () =>
  copy(codecCode(state.choice), 'Code copied.', 'Select the code, and copy it by hand.'),
);
addEventListener('hashchange', followLink);
followLink();
