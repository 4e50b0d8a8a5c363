/** "What if": the pseudocode on show, in boxes that can be typed in. */
import { byId, element, fill } from '../../views/elements.js';
import type { Editable } from '../messages.js';

const PAUSE_MS = 350;

function keepIndentation(box: HTMLTextAreaElement, event: KeyboardEvent): void {
  if (event.key !== 'Enter' || event.ctrlKey || event.metaKey) return;
  const line = box.value.slice(0, box.selectionStart).split('\n').at(-1)!;
  // Unlike setting the value, this can be undone.
  if (document.execCommand('insertText', false, `\n${/^ */.exec(line)![0]}`)) event.preventDefault();
}

export class Editor {
  edits: Record<string, string> = {};
  private readonly panel = byId('editor');
  private readonly toggle = byId<HTMLButtonElement>('edit');
  private timer: number | undefined;

  constructor(
    private readonly shown: () => Editable[],
    private readonly onEdit: () => void,
  ) {
    byId('code').after(this.panel);
    this.toggle.addEventListener('click', () => (this.panel.hidden ? this.open() : this.close()));
    byId('undo').addEventListener('click', () => (this.discard(), onEdit()));
    this.panel.addEventListener(
      'keydown',
      ({ key }) => key === 'Escape' && (this.close(), this.toggle.focus()),
    );
  }

  get hasEdits(): boolean {
    return Object.keys(this.edits).length > 0;
  }

  discard(): void {
    this.edits = {};
    byId('undo').hidden = true;
    this.close();
  }

  close(): void {
    this.panel.hidden = true;
    byId('code').hidden = false;
    this.toggle.textContent = 'Edit the pseudocode';
  }

  private open(): void {
    const editables = this.shown();
    const boxes = editables.map((editable) => [element('h2', '', editable.title), this.box(editable)]);
    const nothing =
      "This text is the playground's own model of the machine. Step to a line of the instruction to edit that.";
    fill(this.panel, boxes.length > 0 ? boxes : element('p', 'faint', nothing));
    const scrolled = byId('code').scrollTop;
    byId('code').hidden = true;
    this.panel.hidden = false;
    this.panel.scrollTop = scrolled;
    this.toggle.textContent = 'Done editing';
    boxes.at(-1)?.[1].focus({ preventScroll: true });
  }

  private box({ key, title, original }: Editable): HTMLTextAreaElement {
    const box = Object.assign(element('textarea'), {
      ariaLabel: title,
      spellcheck: false,
      wrap: 'off',
      value: this.edits[key] ?? original,
    });
    const fit = (): number => (box.rows = box.value.split('\n').length + 1);
    fit();
    box.addEventListener('keydown', (event) => keepIndentation(box, event));
    box.addEventListener('input', () => {
      fit();
      if (box.value === original) delete this.edits[key];
      else this.edits[key] = box.value;
      byId('undo').hidden = !this.hasEdits;
      window.clearTimeout(this.timer);
      this.timer = window.setTimeout(this.onEdit, PAUSE_MS);
    });
    return box;
  }
}
