import { AslError, printable } from '../../parser/diagnostic.js';
import type { Source } from '../../parser/source.js';
import type { Line } from '../readers/blocks.js';

export type DamageKind =
  'cut' | 'break' | 'indentation' | 'joined' | 'tail' | 'missing' | 'stray' | 'diagram';

/** One piece of damage. It is plain JSON, so that it can be cached. */
export interface Finding {
  readonly kind: DamageKind;
  /** As `sectionsOf` names it, or such as `Diagram 1`. */
  readonly section: string;
  readonly at: Line;
  readonly message: string;
}

/** All that is wrong with one page. */
export interface Damage {
  readonly file: string;
  readonly findings: readonly Finding[];
}

const PLACES_SHOWN = 200;
const ADVICE = new Map<DamageKind, string>([
  ['joined', 'copy the page again with its line breaks, or save it as HTML'],
  ['break', 'where the indentation after a page break is right, take the break out of the file'],
  ['tail', "if nothing is lost, end the Operation with the line '// end'"],
]);

export function errorOf(file: string, { at, kind, message }: Finding): AslError {
  const source: Source = { file, text: at.text, dialect: 'asl0', origins: [at] };
  const end = at.text.trimEnd().length;
  const start = kind === 'cut' || kind === 'tail' ? end : end - at.text.trim().length;
  return new AslError('input', message, { site: { source, start, end } });
}

/** All the damage to one or more pages, reported together. */
export class DamageError extends AslError {
  private readonly parts: AslError[];

  constructor(
    damage: readonly Damage[],
    private readonly notes: readonly string[] = [],
  ) {
    const parts = damage.flatMap(({ file, findings }) => findings.map((each) => errorOf(file, each)));
    const files = [...new Set(damage.map(({ file }) => file))];
    const kinds = new Set(damage.flatMap(({ findings }) => findings.map(({ kind }) => kind)));
    const mend = `mend the file, or run 'asl check --draft-errata ${files[0]}', confirm its draft, and give that with --errata`;
    const advice = [
      ...(kinds.has('joined') ? [] : [mend]),
      ...[...kinds].flatMap((kind) => ADVICE.get(kind) ?? []),
    ];
    const places = `${parts.length} ${parts.length === 1 ? 'place' : 'places'}`;
    super('input', `${files.join(', ')} ${files.length === 1 ? 'is' : 'are'} damaged in ${places}`, {
      advice: advice.join('; '),
    });
    this.parts = parts;
  }

  override summary(): string {
    return [this.message, ...this.parts.map((part) => part.summary()), this.details.advice].join('; ');
  }

  override report(): string {
    const [heading, help] = super.report().split(/\n(?= {2}help: )/);
    const shown = this.parts.slice(0, PLACES_SHOWN).map((part) => part.report().replace(/^error: /, ''));
    if (this.parts.length > PLACES_SHOWN) shown.push("… and more, which 'asl check --all' lists");
    const notes = this.notes.map((note) => `  note: ${printable(note)}`);
    return [heading, ...shown, [...notes, help].join('\n')].join('\n\n');
  }
}
