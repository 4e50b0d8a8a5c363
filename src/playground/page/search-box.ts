/** A combo box: type, move with the arrow keys, and choose with Enter or a click. */
import { byId, element, fill } from '../../views/elements.js';
import type { Choice } from '../messages.js';

export class SearchBox {
  private readonly input = byId<HTMLInputElement>('search');
  private readonly list = byId('choices');
  private choices: Choice[] = [];
  private active = 0;
  private searching = Promise.resolve();

  constructor(
    private readonly search: (query: string) => Promise<Choice[]>,
    private readonly choose: (choice: Choice) => void,
    private readonly whyNothing: () => string,
  ) {
    const { input, list } = this;
    for (const event of ['input', 'click'])
      input.addEventListener(event, () => (this.searching = this.refresh()));
    input.addEventListener('focus', () => input.select());
    input.addEventListener('blur', () => this.setOpen(false));
    input.addEventListener('keydown', (event) => this.onKey(event));
    // The box keeps the focus, or its list would close before the click landed.
    list.addEventListener('mousedown', (event) => event.preventDefault());
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || (event.target as Element).closest('input:not(#slider), textarea')) return;
      event.preventDefault();
      input.focus();
    });
  }

  private async refresh(): Promise<void> {
    const query = this.input.value;
    const choices = await this.search(query);
    if (query !== this.input.value) return;
    this.choices = choices;
    const items = choices.map(({ heading, detail }, i) => {
      const item = Object.assign(
        element('li', '', element('code', '', heading), element('span', '', detail)),
        { id: `choice-${i}`, role: 'option' },
      );
      item.addEventListener('click', () => this.take(i));
      return item;
    });
    fill(this.list, items.length > 0 ? items : element('li', 'nothing', this.whyNothing()));
    this.setOpen(document.activeElement === this.input);
    this.activate(0);
  }

  private setOpen(open: boolean): void {
    this.list.hidden = !open;
    this.input.ariaExpanded = String(open);
  }

  private activate(index: number): void {
    this.active = Math.max(0, Math.min(this.choices.length - 1, index));
    [...this.list.children].forEach((item, i) => (item.ariaSelected = String(i === this.active)));
    this.input.setAttribute('aria-activedescendant', `choice-${this.active}`);
    this.list.children[this.active]?.scrollIntoView({ block: 'nearest' });
  }

  private take(index: number): void {
    if (!this.choices[index]) return;
    this.setOpen(false);
    this.choose(this.choices[index]);
  }

  private onKey(event: KeyboardEvent): void {
    const move = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (event.key === 'Escape') this.setOpen(false);
    else if (event.key === 'Enter') void this.searching.then(() => this.take(this.active));
    else if (move === 0) return;
    else if (this.list.hidden) this.searching = this.refresh();
    else this.activate(this.active + move);
    event.preventDefault();
  }
}
