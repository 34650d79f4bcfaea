import { Analyser } from './analyser.js';
import { codecCode } from './codec-code.js';
import { examples } from './examples.js';
import { fromFragment, largestLinked, toFragment } from './link.js';
import type { InputReport, Problem, SchemaReport } from './protocol.js';
import { blankState, type State, viewNames } from './state.js';
import { ByteView } from './views/byte-view.js';
import { CodePanel } from './views/code-panel.js';
import { codecPanel } from './views/codec-panel.js';
import { copyButtons } from './views/copy-buttons.js';
import { byId, counted, tabs } from './views/dom.js';
import { Focus } from './views/focus.js';
import { InputPanel } from './views/input-panel.js';
import { download, showResult } from './views/result-panel.js';
import { SchemaPanel } from './views/schema-panel.js';
import { showSelection } from './views/selection-view.js';
import { showStatus } from './views/status-view.js';
import { setUpTheme } from './views/theme.js';
import { copy, toast } from './views/toast.js';
import { TreeView } from './views/tree-view.js';

let state = blankState;
let report: InputReport | undefined;

const focus = new Focus();
const input = new InputPanel(edit);
const schemaPanel = new SchemaPanel(edit);
const codePanel = new CodePanel();
const showChoice = codecPanel((choice) => edit({ choice }));
const showView = tabs(byId('tabs'), viewNames, (view) => edit({ view }));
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
    const { schema } = result;
    focus.refuse(refusal, schema?.mismatch);
    schemaPanel.showRules(schema?.rules ?? [], state.rule);
    codePanel.showTypes(schema?.types);
    showResult(result);
    updateStatus(refusal, schema);
  },
  onSaved: ({ file, failure }) => (file ? download(file) : toast(failure?.message ?? 'Nothing to save.')),
});

function updateStatus(refusal: Problem | undefined, schema: SchemaReport | undefined): void {
  if (!report) return;
  showStatus(report, refusal, schema, {
    readAs: (format) => edit({ format }),
    showByte(offset) {
      focus.selectByte(offset);
      byId('bytes').focus();
    },
    box: typeof state.source === 'string' ? byId<HTMLTextAreaElement>('text') : undefined,
  });
}

function show(next: State): void {
  state = next;
  input.show(state);
  showChoice(state.choice);
  showView(state.view);
  embeddedBox.checked = state.embedded;
  schemaPanel.show(state);
  codePanel.showCodec(codecCode(state.choice));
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
addEventListener('hashchange', followLink);
followLink();
