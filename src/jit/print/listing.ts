/** Residual steps as ASL1 statements. ASL cannot leave a block, so what follows a `leave` is put under a test. */
import { Real } from '../../runtime/real.js';
import { countUses, usedOnceIn } from '../residual/uses.js';
import { eachStep, someStep, type Label, type Step } from '../residual/steps.js';
import { Term, type BitsOperand, type Scalar } from '../residual/term.js';
import type { Cell } from '../specialise/context.js';
import { negated, printTerm, printValue, type Names, type Text } from './expressions.js';
import { registerPart } from './registers.js';

export interface Vocabulary {
  /** The enumeration that has this label, if one has. */
  enumerationOf(label: string): string | undefined;
  isTaken(name: string): boolean;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
const widthOf = ({ sort }: Term): number => (sort.kind === 'bits' ? sort.width : 0);

function alwaysEnds(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (last?.kind === 'if') return alwaysEnds(last.then) && alwaysEnds(last.otherwise);
  return last?.kind === 'leave' || last?.kind === 'exit';
}

function labelsLeft(step: Step): Label[] {
  const [left, inner] = [new Set<Label>(), new Set<Label>()];
  eachStep(
    [step],
    (each) => void ('label' in each && (each.kind === 'leave' ? left : inner).add(each.label)),
  );
  return [...left].filter((label) => !inner.has(label));
}

export class Listing implements Names {
  private readonly uses: ReadonlyMap<Term, number>;
  private readonly inlined = new Set<Term>();
  /** Declared at the top, as they are used outside the block that sets them. */
  private readonly variables = new Map<Term, string>();
  private readonly names = new Map<Term, string>();
  private readonly taken = new Set<string>();
  private readonly flagged = new Set<Label>();
  private readonly isInlined = (term: Term): boolean => this.inlined.has(term);

  /** A `shown` term's detail is its text, with % for each operand. `clobbered` are the cells that are written while still needed. */
  constructor(
    private readonly steps: readonly Step[],
    private readonly clobbered: ReadonlySet<Cell>,
    private readonly vocabulary: Vocabulary,
  ) {
    this.uses = countUses(steps);
  }

  lines(): string[] {
    this.survey(this.steps);
    const body = this.list(this.steps, new Set());
    return [...[...this.variables].map(([term, type]) => `var ${this.nameOf(term)} : ${type};`), ...body];
  }

  term(term: Term): Text {
    if (!this.inlined.has(term)) return { text: this.nameOf(term) };
    return this.definitionOf(term);
  }

  part(term: Term, low: number, width: number): string | undefined {
    return term.op === 'read' && this.inlined.has(term)
      ? registerPart(term.detail as Cell, low, width, widthOf(term))
      : undefined;
  }

  isLabel(text: string): boolean {
    return this.vocabulary.enumerationOf(text) !== undefined;
  }

  private definitionOf(term: Term): Text {
    if (term.op === 'shown') {
      const args = term.args.map((arg) => printValue(this, arg).text);
      return { text: String(term.detail).replaceAll('%', () => args.shift()!) };
    }
    if (term.op !== 'read') return printTerm(this, term, this.isInlined);
    const cell = term.detail as Cell;
    return {
      text: cell.name === 'PSTATE' ? cell.name : registerPart(cell, 0, widthOf(term), widthOf(term))!,
    };
  }

  private survey(steps: readonly Step[]): void {
    const [once, inside] = [usedOnceIn(steps, this.uses), countUses(steps)];
    for (const step of steps) {
      if (step.kind === 'let') {
        const { term } = step;
        if (
          term.op === 'read'
            ? !this.clobbered.has(term.detail as Cell)
            : once.has(term) && term.op !== 'shown' && !this.isLong(term)
        )
          this.inlined.add(term);
        else if (inside.get(term) !== this.uses.get(term)) this.variables.set(term, this.typeOf(term));
      } else if (step.kind === 'set') {
        for (const [phi, value] of step.pairs)
          if (!this.variables.has(phi)) this.variables.set(phi, this.typeOf(phi, value));
      } else if (step.kind === 'if') [step.then, step.otherwise].forEach((list) => this.survey(list));
      else if ('body' in step) this.survey(step.body);
    }
  }

  private isLong(term: Term): boolean {
    const size = (value: Scalar): number => {
      if (value instanceof Term)
        return this.inlined.has(value) ? value.args.reduce<number>((sum, arg) => sum + size(arg), 1) : 1;
      return typeof value === 'object' && 'pieces' in value
        ? value.pieces.reduce((sum, { source }) => sum + size(source), 0)
        : 1;
    };
    return term.args.reduce<number>((sum, arg) => sum + size(arg), 1) > (term.name ? 6 : 10);
  }

  private typeOf(term: Term, sample: Scalar = term): string {
    const { kind } = term.sort;
    if (kind !== 'boxed') return kind === 'bits' ? `bits(${widthOf(term)})` : kind;
    if (typeof sample === 'string') return this.vocabulary.enumerationOf(sample) ?? 'string';
    if (sample instanceof Real || !(sample instanceof Term)) return 'real';
    return (
      this.variables.get(sample) ?? (sample.op === 'select' ? this.typeOf(term, sample.args[1]) : 'real')
    );
  }

  private nameOf(term: Term): string {
    let name = this.names.get(term);
    if (name) return name;
    const stem = term.name ?? (term.op === 'read' ? (term.detail as Cell).name.toLowerCase() : 't');
    for (let i = stem === 't' ? 1 : 0; !name || this.taken.has(name) || this.vocabulary.isTaken(name); i++)
      name = i === 0 ? stem : stem === 't' ? `t${i}` : `${stem}_${i}`;
    this.names.set(term, name);
    this.taken.add(name);
    return name;
  }

  /** To reach the end of this list is to leave the labels in `ending`. */
  private list(steps: readonly Step[], ending: ReadonlySet<Label>): string[] {
    const lines: string[] = [];
    for (const [i, step] of steps.entries()) {
      const left = step.kind === 'leave' ? [] : labelsLeft(step);
      const rest = steps.slice(i + 1);
      if (left.length === 0 || rest.length === 0) {
        lines.push(...this.step(step, rest.length === 0 ? ending : new Set()));
      } else if (step.kind === 'if' && (alwaysEnds(step.then) || alwaysEnds(step.otherwise))) {
        const [then, otherwise] = [step.then, step.otherwise].map((arm) =>
          alwaysEnds(arm) ? arm : [...arm, ...rest],
        );
        return [...lines, ...this.step({ ...step, then, otherwise }, ending)];
      } else {
        return [
          ...lines,
          ...this.step(step, new Set()),
          `if ${this.stillIn(left)} then`,
          ...indented(this.list(rest, ending)),
          'end;',
        ];
      }
    }
    return lines;
  }

  private stillIn(labels: readonly Label[]): string {
    return labels.map(({ id }) => `!left${id}`).join(' && ');
  }

  private step(step: Step, ending: ReadonlySet<Label>): string[] {
    switch (step.kind) {
      case 'let':
        return this.definition(step.term);
      case 'if':
        return this.branch(step, ending);
      case 'block':
      case 'loop': {
        const { label, body } = step;
        const lines =
          step.kind === 'block'
            ? this.list(body, new Set([...ending, label]))
            : [
                `while ${this.stillIn([label, ...labelsLeft(step)])} do`,
                ...indented(this.list(body, new Set())),
                'end;',
              ];
        return this.flagged.has(label) || step.kind === 'loop'
          ? [`var left${label.id} = FALSE;`, ...lines]
          : lines;
      }
      case 'leave':
        if (ending.has(step.label)) return [];
        this.flagged.add(step.label);
        return [`left${step.label.id} = TRUE;`];
      case 'set': {
        const [targets, values] = [
          step.pairs.map(([phi]) => this.nameOf(phi)),
          step.pairs.map(([, value]) => printValue(this, value).text),
        ];
        const overlaps = values.some((text, i) =>
          text.split(/\W+/).some((word) => targets.slice(0, i).includes(word)),
        );
        return overlaps
          ? [`(${targets.join(', ')}) = (${values.join(', ')});`]
          : targets.map((name, i) => `${name} = ${values[i]};`);
      }
      case 'exit':
        return [
          step.because?.ending ??
            `NotSpecialised(${JSON.stringify(step.because?.reason ?? 'a check that fails')});`,
        ];
      case 'return':
        return [];
    }
  }

  private definition(term: Term): string[] {
    const value = (i: number): string => printValue(this, term.args[i]).text;
    if (term.op === 'shown' && term.sort.kind === 'boxed') return [this.definitionOf(term).text];
    if (term.op === 'store')
      return [`Mem{${(term.args[1] as BitsOperand).width}}(${value(0)}) = ${value(1)};`];
    if (term.op === 'spend' || this.inlined.has(term)) return [];
    return [
      `${this.variables.has(term) ? '' : 'let '}${this.nameOf(term)} = ${this.definitionOf(term).text};`,
    ];
  }

  private branch({ test, then, otherwise }: Step & { kind: 'if' }, ending: ReadonlySet<Label>): string[] {
    const isGuard =
      then.length === 0 &&
      otherwise.length === 1 &&
      someStep(otherwise, (step) => step.kind === 'exit' && !step.because);
    if (isGuard) return [`assert ${this.term(test).text};`];
    const [first, second] = [this.list(then, ending), this.list(otherwise, ending)];
    if (first.length === 0)
      return second.length === 0
        ? []
        : [`if ${negated(this, test, this.isInlined).text} then`, ...indented(second), 'end;'];
    return [
      `if ${this.term(test).text} then`,
      ...indented(first),
      ...(second.length > 0 ? ['else', ...indented(second)] : []),
      'end;',
    ];
  }
}
