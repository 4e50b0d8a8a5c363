/** A table of registers and memory, lane by lane. With `onChange` its cells can be edited. */
import { button, element, fill } from '../../views/elements.js';
import type { Cell, Row } from '../messages.js';

type OnChange = (key: string, text: string) => Promise<string | undefined>;

/** Shows a value, unless the user is in the middle of typing another. */
export function showValue(input: HTMLInputElement, text: string): void {
  const isTyping =
    input === document.activeElement &&
    input.value !== input.defaultValue &&
    input.value !== input.dataset.sent;
  const isSelected = input === document.activeElement && input.selectionEnd! > input.selectionStart!;
  input.defaultValue = text;
  if (isTyping || input.value === text) return;
  input.value = text;
  input.setCustomValidity('');
  if (isSelected) input.select();
}

/** `onChange` gives what is wrong with the text, which is then shown beside the field. */
export function textField(
  label: string,
  onChange: (text: string) => Promise<string | undefined>,
): HTMLInputElement {
  const input = Object.assign(element('input'), {
    ariaLabel: label,
    spellcheck: false,
    autocomplete: 'off',
    autocapitalize: 'off',
  });
  input.addEventListener('focus', () => input.select());
  input.addEventListener('input', () => input.setCustomValidity(''));
  input.addEventListener('change', async () => {
    input.dataset.sent = input.value;
    input.setCustomValidity((await onChange(input.value)) ?? '');
    input.reportValidity();
  });
  return input;
}

export class Grid {
  private layout = '';
  private painters: ((cell: Cell) => void)[][] = [];
  private hints: HTMLElement[] = [];

  constructor(
    private readonly panel: HTMLElement,
    private readonly onChange?: OnChange,
  ) {}

  /** Where the rows are as before, the same elements are kept, and so is the keyboard's focus. */
  show(rows: readonly Row[]): void {
    const layout = JSON.stringify(
      rows.map(({ label, kind, cells }) => [label, kind, cells.map(({ key }) => key)]),
    );
    if (layout !== this.layout) this.build(rows);
    this.layout = layout;
    rows.forEach(({ cells, hint }, i) => {
      cells.forEach((cell, j) => this.painters[i][j](cell));
      this.hints[i].textContent = hint;
    });
  }

  private build(rows: readonly Row[]): void {
    const focused = this.panel.contains(document.activeElement)
      ? document.activeElement?.ariaLabel
      : undefined;
    this.painters = rows.map(() => []);
    this.hints = rows.map(() => element('span', 'hint'));
    const nodes = rows.map(({ label, kind, cells, columns }, i) => {
      const strip = element(
        'div',
        'strip',
        cells.map((cell) => this.cell(cell, this.painters[i])),
      );
      strip.style.setProperty('--columns', String(columns));
      strip.style.setProperty('--narrow-columns', String(columns > 4 ? columns / 2 : columns));
      return element('div', `operand ${kind}`, element('span', 'label', label), strip, this.hints[i]);
    });
    fill(this.panel, nodes);
    [...this.panel.querySelectorAll<HTMLElement>('input, button')]
      .find(({ ariaLabel }) => ariaLabel === focused)
      ?.focus();
  }

  private cell(first: Cell, painters: ((cell: Cell) => void)[]): HTMLElement {
    const { onChange } = this;
    if (!onChange) {
      const node = element('span');
      painters.push(({ text, title, changed, unedited, isOn }) => {
        Object.assign(node, { title, className: `value${changed ? ' fresh' : ''}${isOn ? ' on' : ''}` });
        fill(node, element('span', '', text), unedited === undefined ? [] : element('del', '', unedited));
      });
      return node;
    }
    if (first.toggle === undefined) {
      const input = textField(first.key, (text) => onChange(first.key, text));
      painters.push(({ text, title }) => (showValue(input, text), (input.title = title)));
      return input;
    }
    const node = button('', () => void onChange(first.key, node.value));
    node.ariaLabel = node.title = first.title;
    painters.push(({ text, toggle, isOn }) =>
      Object.assign(node, { textContent: text, value: toggle, ariaPressed: String(isOn) }),
    );
    return node;
  }
}
