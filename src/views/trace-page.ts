/** The script of the page that `asl trace --html` writes. */
import type { PageData } from '../step/trace/page-data.js';
import { byId, element, fill, switchTheme } from './elements.js';
import { Player } from './player.js';

const trace: PageData = JSON.parse(byId('trace').textContent);
const player = new Player();
const stepInAddress = (): number => Math.trunc(Number(location.hash.slice(1))) || 0;

document.title = byId('title').textContent = trace.title;
fill(
  byId('facts'),
  trace.facts.map(([label, text]) => element('div', '', element('dt', '', label), element('dd', '', text))),
);
byId('theme').addEventListener('click', switchTheme);
addEventListener('hashchange', () => player.go(stepInAddress()));
player.load(trace, stepInAddress());
