// Shows one step of the trace, and moves between steps.
/* global document, window, byId, element, styled, reveal, Picture */

const trace = JSON.parse(byId('trace').textContent);
const { steps, sources } = trace;
const lastStep = steps.length - 1;
const picture = new Picture(byId('picture'), trace.picture);
const PLAY_INTERVAL = 220;
const LINES_AROUND = 400;

/** The steps at which memory is accessed, or a register or a lane is written. */
const events = [
  ...trace.picture.transfers,
  ...trace.picture.tracks.flatMap(({ versions }) => versions.slice(1)),
]
  .map(({ step }) => step)
  .sort((a, b) => a - b);

let position = 0;
let timer;
let listed = { key: undefined, lines: new Map() };

function variablesAt(step) {
  const texts = [];
  for (const { count, variables } of steps.slice(0, step + 1)) {
    texts.length = count;
    for (const [i, text] of variables) texts[i] = text;
  }
  return texts;
}

function showVariables() {
  const fresh = new Set(position > 0 ? steps[position].variables.map(([i]) => i) : []);
  const nodes = variablesAt(position).map((text, i) => {
    const [name] = text.split(' = ', 1);
    const size = text.length > 34 ? 'wide' : text.length > 17 ? 'medium' : 'short';
    return element(
      'div',
      `${size} ${fresh.has(i) ? 'fresh' : ''}`,
      element('span', 'name', name),
      text.slice(name.length),
    );
  });
  byId('variables').replaceChildren();
  // The short ones come first, as the loop counters are among them.
  for (const size of ['short', 'medium', 'wide'])
    byId('variables').append(...nodes.filter((node) => node.classList.contains(size)));
}

function lineElement(source, row) {
  const { line, mended, pieces } = sources[source].lines[row];
  const text = element(
    'span',
    'text',
    styled(pieces),
    mended ? element('span', 'mended', 'mended by errata') : [],
  );
  text.style.setProperty('--indent', `${Math.min(24, text.textContent.search(/\S|$/))}ch`);
  const node = element('div', 'line', element('span', 'number', String(line)), text);
  const runs = (step) => step.source === source && step.rows[0] <= row && row <= step.rows[1];
  if (!steps.some(runs)) return node;
  node.classList.add('runs');
  node.addEventListener('click', () => {
    const later = steps.findIndex((step, i) => i > position && runs(step));
    if (window.getSelection().isCollapsed) go(later >= 0 ? later : steps.findIndex(runs));
  });
  return node;
}

/** The decode and the Operation are listed together, and any other text by itself, a stretch at a time. */
function list(current, row) {
  const isOwn = sources[current].title !== '';
  const first = isOwn ? 0 : Math.max(0, (Math.floor(row / LINES_AROUND) - 0.5) * LINES_AROUND);
  const key = isOwn ? 'own' : `${current}:${first}`;
  if (listed.key === key) return;
  listed = { key, lines: new Map() };
  const blocks = sources.flatMap(({ title, file, lines }, source) => {
    if (isOwn ? title === '' : source !== current) return [];
    const rows = [...lines.keys()].slice(first, isOwn ? undefined : first + 2 * LINES_AROUND);
    for (const each of rows) listed.lines.set(`${source}:${each}`, lineElement(source, each));
    const heading = element('h2', '', title ? `${title} \u00b7 ${file}` : file);
    return [
      heading,
      element(
        'div',
        '',
        rows.map((each) => listed.lines.get(`${source}:${each}`)),
      ),
    ];
  });
  byId('code').replaceChildren(...blocks);
}

function showCode() {
  const { source, rows } = steps[position];
  const nearest = rows ? steps[position] : (steps[position === 0 ? 1 : position - 1] ?? {});
  if (sources.length > 0) list(nearest.source ?? 0, nearest.rows?.[0] ?? 0);
  for (const node of byId('code').querySelectorAll('.current')) node.classList.remove('current', 'stopped');
  for (let row = rows?.[0]; row <= rows?.[1]; row++) {
    const node = listed.lines.get(`${source}:${row}`);
    node?.classList.add('current');
    node?.classList.toggle('stopped', position === lastStep && trace.outcome !== undefined);
  }
  const focus = listed.lines.get(`${nearest.source}:${nearest.rows?.[0]}`);
  if (focus) reveal(byId('code'), focus, 48);
}

function showEffects() {
  const { source, rows, effects, in: block } = steps[position];
  const isEnd = position === lastStep && trace.outcome !== undefined;
  const title = rows && `What line ${sources[source].lines[rows[0]].line} of ${block} did`;
  byId('did-title').textContent = isEnd ? 'The end' : (title ?? 'The start');
  const lines = effects.length > 0 ? effects : [[['It changed nothing.', 'faint']]];
  byId('effects').replaceChildren(...lines.flatMap((line) => [...styled(line), '\n']));
}

function go(step) {
  position = Math.max(0, Math.min(lastStep, step));
  byId('slider').value = position;
  byId('position').textContent = `${position} / ${lastStep}`;
  showEffects();
  showCode();
  showVariables();
  picture.show(position);
  if (position === lastStep) play(false);
}

function play(on = timer === undefined) {
  window.clearInterval(timer);
  timer = on ? window.setInterval(() => go(position + 1), PLAY_INTERVAL) : undefined;
  byId('play').textContent = on ? 'Pause' : 'Play';
  if (on && position === lastStep) go(0);
}

const KEYS = new Map([
  ['ArrowLeft', (far) => go(far ? (events.findLast((step) => step < position) ?? 0) : position - 1)],
  ['ArrowRight', (far) => go(far ? (events.find((step) => step > position) ?? lastStep) : position + 1)],
  ['Home', () => go(0)],
  ['End', () => go(lastStep)],
  [' ', () => play()],
]);

function onKey(event) {
  const isPress = event.key === ' ' && event.target.tagName === 'BUTTON';
  if (!KEYS.has(event.key) || event.ctrlKey || event.metaKey || event.altKey || isPress) return;
  event.preventDefault();
  KEYS.get(event.key)(event.shiftKey);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === 'dark'
    : window.matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

const goToHash = () => go(Math.trunc(Number(window.location.hash.slice(1))) || 0);

document.title = byId('title').textContent = trace.title;
byId('facts').append(
  ...trace.facts.map(([label, text]) =>
    element('div', '', element('dt', '', label), element('dd', '', text)),
  ),
);
Object.assign(byId('notice'), { hidden: !trace.notice, textContent: `Note: ${trace.notice}.` });
byId('slider').max = lastStep;
byId('slider').addEventListener('input', ({ target }) => go(Number(target.value)));
byId('picture').addEventListener(
  'click',
  ({ target }) => target.dataset.step && go(Number(target.dataset.step)),
);
for (const [id, key] of Object.entries({
  first: 'Home',
  previous: 'ArrowLeft',
  next: 'ArrowRight',
  last: 'End',
  play: ' ',
}))
  byId(id).addEventListener('click', ({ shiftKey }) => KEYS.get(key)(shiftKey));
byId('theme').addEventListener('click', switchTheme);
document.addEventListener('keydown', onKey);
window.addEventListener('resize', () => picture.show(position));
window.addEventListener('hashchange', goToHash);
goToHash();
