/** The user's files: dropped or chosen, listed, and forgotten. */
import { button, byId, element, fill } from '../../views/elements.js';
import type { Shelf } from '../messages.js';

const NOTES_SHOWN = 20;

export function acceptFiles(add: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>('picker');
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') === true;
  byId('load').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    if (picker.files?.length) add([...picker.files]);
    picker.value = '';
  });
  document.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    byId('drop').hidden = false;
  });
  document.addEventListener(
    'dragleave',
    ({ relatedTarget }) => (byId('drop').hidden ||= relatedTarget === null),
  );
  document.addEventListener('drop', (event) => {
    byId('drop').hidden = true;
    if (!hasFiles(event)) return;
    event.preventDefault();
    add([...event.dataTransfer!.files]);
  });
}

export function showShelf({ files, encodings, notes }: Shelf, forget: (name: string) => void): void {
  const chips = files.map((name) => {
    const cross = Object.assign(
      button('×', () => forget(name)),
      { ariaLabel: `Forget ${name}`, title: `Forget ${name}` },
    );
    return element('span', 'chip', name, cross);
  });
  const count = `${encodings.toLocaleString('en')} encodings`;
  const list = element(
    'ul',
    '',
    notes.slice(0, NOTES_SHOWN).map((note) => element('li', '', note)),
  );
  fill(
    byId('shelf'),
    files.length > 0
      ? [chips, `${count}, kept in this browser only`]
      : `${count} are built in. For all the rest, drop Arm's A64 ISA XML archive, or one of its pages, anywhere here. It never leaves this browser.`,
    notes.length > 0
      ? element(
          'details',
          '',
          element('summary', '', `${notes.length} ${notes.length > 1 ? 'notes' : 'note'} on these files`),
          list,
        )
      : [],
  );
}
