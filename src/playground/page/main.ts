/** The playground's page. It holds what the user has said, asks the worker, and shows the answer. */
import { byId, element, fill, switchTheme } from '../../views/elements.js';
import { Player } from '../../views/player.js';
import type { Answer, Choice, LaneBase, Question, Shelf } from '../messages.js';
import { Diagram } from './diagram.js';
import { Editor } from './editor.js';
import { Grid, showValue, textField } from './grid.js';
import { fragmentOf, placeIn, type Place } from './link.js';
import { Remote } from './remote.js';
import { SearchBox } from './search-box.js';
import { acceptFiles, showShelf } from './shelf.js';

/** stnt1b {z0.b, z4.b, z8.b, z12.b}, pn8, [x0] */
const FIRST_PLACE: Place = { isa: 'a64', opcode: 0xa1608008, given: {}, depth: 0, step: Infinity };

const select = (id: string): HTMLSelectElement => byId(id);
const checkbox = (id: string): HTMLInputElement => byId(id);

let place = FIRST_PLACE;
let shown: Answer | undefined;
let hasFiles = false;
let queue: Promise<unknown> = Promise.resolve();
let waiting = 0;

const engine = new Remote(JSON.parse(byId('engine').textContent), ({ text, share }) =>
  showProgress(text, share),
);
const player = new Player();
const diagram = new Diagram(byId('diagram'), (opcode) => act(() => move({ opcode })));
const opcodeField = byId('opcode-box').appendChild(
  Object.assign(textField('Opcode', changeOpcode), { id: 'opcode' }),
);
const inputs = new Grid(byId('inputs'), changeCell);
const results = new Grid(byId('results'));
const editor = new Editor(
  () => player.shownSources.flatMap((source) => shown?.editables[source] ?? []),
  () => act(() => move({})),
);

function question(): Question {
  return { ...place, base: select('base').value as LaneBase, edits: editor.edits };
}

function showProgress(text?: string, share?: number): void {
  const bar = byId<HTMLProgressElement>('bar');
  byId('loading').hidden = text === undefined;
  byId('loading-text').textContent = text ?? '';
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
}

function say(text: string, style = ''): void {
  Object.assign(byId('message'), { hidden: text === '', textContent: text, className: style });
}

/** Actions run one at a time, so each sees what the last has left. The page is redrawn only after the last. */
function act(action: () => unknown): void {
  waiting++;
  document.body.ariaBusy = 'true';
  say('');
  const report = (error: Error): void => say(error.message, 'error');
  queue = queue
    .then(action)
    .catch(report)
    .then(async () => waiting === 1 && show(await engine.call('answer', question())))
    .catch((error) => (report(error), show(undefined)))
    .finally(() => (document.body.ariaBusy = String(--waiting > 0)));
}

/** Someone who is in the middle of the steps stays there, unless the instruction changes. */
function move(change: Partial<Place>): void {
  const stays = change.opcode === undefined && change.depth === undefined && shown && !player.isAtEnd;
  place = { ...place, step: stays ? player.position : Infinity, ...change };
}

async function changeOpcode(text: string): Promise<string | undefined> {
  const digits = /^(?:0x)?([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  if (digits === undefined) return 'An opcode is up to eight hexadecimal digits.';
  act(() => move({ opcode: parseInt(digits, 16) }));
  return undefined;
}

function changeCell(key: string, text: string): Promise<string | undefined> {
  return new Promise((settle) =>
    act(() =>
      engine.call('change', question(), key, text).then(
        (given) => (move({ given }), settle(undefined)),
        ({ message }) => (
          move({}),
          say(`${key}: ${message.replace(/^error: /, '')}`, 'error'),
          settle(message)
        ),
      ),
    ),
  );
}

function show(answer: Answer | undefined): void {
  if (answer?.title !== shown?.title || answer?.syntax !== shown?.syntax) editor.close();
  shown = answer;
  byId('answer').hidden = !answer;
  if (!answer) return;
  document.title = `${answer.assembly} · ASL playground`;
  byId('assembly').textContent = answer.assembly;
  showValue(opcodeField, answer.opcode);
  fill(byId('about'), answer.title ? [element('b', '', answer.title), ` ${answer.summary}`] : []);
  diagram.show(place.opcode, answer.width, answer.fields);
  byId('modes').hidden = !answer.modes;
  select('length').value = String(answer.modes?.length);
  for (const mode of ['sm', 'za'] as const) checkbox(mode).checked = answer.modes?.[mode] ?? false;
  select('depth').value = String(place.depth);
  inputs.show(answer.inputs);
  results.show(answer.results);
  fill(
    byId('verdicts'),
    answer.verdicts.map(([text, style]) => element('p', style, text)),
  );
  byId('stepping').hidden = !answer.trace;
  if (answer.trace) player.load(answer.trace, place.step);
  history.replaceState(null, '', fragmentOf({ ...place, given: answer.state, step: Infinity }));
}

async function withShelf(text: string, load: () => Promise<Shelf>): Promise<void> {
  showProgress(text);
  const shelf = await load().finally(() => showProgress());
  hasFiles = shelf.files.length > 0;
  showShelf(shelf, (name) => act(() => withShelf('Forgetting', () => engine.call('forget', name))));
  editor.discard();
}

async function choose(choice: Choice): Promise<void> {
  const opcode = await engine.call('opcodeOf', choice);
  const { vl, svl } = place.given;
  editor.discard();
  move({ isa: choice.isa, opcode, given: choice.isa === 'a64' ? { vl, svl } : {} });
}

function followLink(): void {
  const fragment = location.hash;
  act(() => {
    place = placeIn(fragment) ?? FIRST_PLACE;
    editor.discard();
  });
}

async function copyLink(): Promise<void> {
  const step = player.isAtEnd ? Infinity : player.position;
  const link = new URL(fragmentOf({ ...place, given: shown?.state ?? place.given, step }), location.href)
    .href;
  const edits = editor.hasEdits ? ' Your edits to the pseudocode are not in it.' : '';
  try {
    await navigator.clipboard.writeText(link);
    say(`The link is copied. It holds the opcode and the inputs, and none of Arm's text.${edits}`);
  } catch {
    say(`Copy this link: ${link}${edits}`);
  }
}

function on(id: string, event: string, action: () => unknown): void {
  byId(id).addEventListener(event, () => act(action));
}

function setMode(id: string, keys: readonly string[], valueOf: () => number): void {
  byId(id).addEventListener('change', () => {
    const changes = Object.fromEntries(keys.map((key) => [key, valueOf()]));
    act(() => move({ given: { ...place.given, ...changes } }));
  });
}

new SearchBox(
  (query) => engine.call('search', query, place.isa),
  (choice) => act(() => choose(choice)),
  () =>
    hasFiles
      ? 'Nothing matches.'
      : "None of the built-in pages matches. Load Arm's release to have every instruction.",
);
acceptFiles((files) => act(() => withShelf('Loading', () => engine.call('add', files))));
setMode('length', ['vl', 'svl'], () => Number(select('length').value));
for (const mode of ['sm', 'za']) setMode(mode, [mode], () => Number(checkbox(mode).checked));
on('base', 'change', () => move({}));
on('depth', 'change', () => move({ depth: Number(select('depth').value) }));
on('reset', 'click', () => move({ given: {} }));
byId('link').addEventListener('click', copyLink);
byId('theme').addEventListener('click', switchTheme);
addEventListener('hashchange', followLink);
act(() => withShelf('Starting', () => engine.call('open')));
followLink();
