/** `set`: an ASL assignment, or a setting as `--set` takes it. */
import { orError } from '../../interp/interruption.js';
import { inEitherDialect } from '../../scripting/evaluate.js';
import { fitted } from '../../cases/setting-values.js';
import { applySettings } from '../../cases/settings.js';
import { hex } from '../../cases/state-json.js';
import { littleEndianBytes } from '../../host/bytes.js';
import { AslError } from '../../parser/diagnostic.js';
import { Bits } from '../../runtime/bits.js';
import { changedRegisters } from '../../runtime/registers.js';
import type { State } from '../../runtime/state.js';
import type { Value } from '../../runtime/value.js';
import { same, snapshot } from './aggregates.js';
import { stackOf, variablesOf, type Activation, type Moment } from './moment.js';
import { locate } from './memory-view.js';
import { inAsl, isScalar, registerNamed } from './names.js';
import { castOf, addressOf } from './places.js';
import { dialectsFor, Probe, scopeFor } from './probe.js';
import type { Subject } from './subject.js';
import type { Edit, Tracker } from './tracker.js';

type Change = (state: State, frame: Activation) => void;

/** Whether it can be made is known only when a replay applies it. */
export function parseEdit(subject: Subject, text: string, moment: Moment, frame: Activation): Edit {
  const [, left, right] = /^(?:var(?:iable)?\s+(?=[\w$]))?([^=]+?)\s*=\s*([^=].*)$/.exec(text) ?? [];
  if (left === undefined)
    throw new AslError('input', 'set takes PLACE = VALUE', {
      advice: 'for example set x0 = 0x2000 or set n = 3',
    });
  const name = /^\w*/.exec(left)![0];
  const isAsl =
    variablesOf(frame).some((variable) => variable.name === name) || subject.interpreter.library.has(name);
  const key = left.replace(/^\$/, '');
  const isState =
    /^(s?vl$|mem\b|za\[|tag\[|\[|0x)/.test(key) || registerNamed(key.split('.')[0], moment.state);
  const given = right.replace(/;$/, '');
  const changeState = isAsl
    ? undefined
    : isState
      ? setting(subject, key, given, moment, frame)
      : store(subject, key, given, moment, frame);
  const change: Change = changeState ?? assignment(subject, key, inAsl(subject, given), moment, frame);
  return {
    index: moment.index,
    text: `${left} = ${right}`,
    changeState,
    apply(live, tracker) {
      const target = stackOf(live.top).find(({ depth }) => depth === frame.depth)!;
      announcing(subject, live.state, target, tracker, this.text, () =>
        subject.rig.untracked(() => change(live.state, target)),
      );
    },
  };
}

function integerOf(value: Value): bigint | undefined {
  return typeof value === 'number' || typeof value === 'bigint' ? BigInt(value) : undefined;
}

function attempt(subject: Subject, text: string, moment: Moment, frame: Activation): Value | undefined {
  try {
    return new Probe(subject, text).value(moment, frame).value;
  } catch (error) {
    if (error instanceof AslError) return undefined;
    throw error;
  }
}

function setting(
  subject: Subject,
  key: string,
  text: string,
  moment: Moment,
  frame: Activation,
): Edit['changeState'] {
  try {
    applySettings(moment.state.clone(), [`${key}=${text}`]);
  } catch (error) {
    const value = attempt(subject, text, moment, frame);
    const number =
      value instanceof Bits ? hex(value.value) : value !== undefined && integerOf(value)?.toString();
    if (!number) throw error;
    text = number;
  }
  return (state) => applySettings(state, [`${key}=${text}`]);
}

/** For a variable of the program, or gdb's `*(int *) ADDRESS`. Undefined for anything else. */
function store(
  subject: Subject,
  key: string,
  text: string,
  moment: Moment,
  frame: Activation,
): Edit['changeState'] {
  const [cast, symbol] = [castOf(key), subject.symbols.find(key)];
  if (!cast && !(symbol && isScalar(symbol))) return undefined;
  const address = locate(
    subject,
    moment.state,
    cast ? addressOf(subject, cast.address, moment, frame) : symbol!.address,
  );
  const size = cast?.size ?? Number(symbol!.size);
  const { value } = new Probe(subject, text).value(moment, frame);
  const number = value instanceof Bits ? BigInt(value.value) : integerOf(value);
  if (number === undefined) throw new AslError('input', `'${text}' is not a number`);
  const bytes = littleEndianBytes(fitted(number, 8 * size), size);
  return (state) => state.memory.writeBytes(address, bytes);
}

function assignment(
  subject: Subject,
  left: string,
  right: string,
  moment: Moment,
  frame: Activation,
): Change {
  const { interpreter, machine } = subject;
  // ASL has no literal for bits(64) but 64 binary digits, so a number will do here.
  const [old, given] = [left, right].map((text) => attempt(subject, text, moment, frame));
  const number = given === undefined ? undefined : integerOf(given);
  if (old instanceof Bits && number !== undefined)
    right = `'${fitted(number, old.width).toString(2).padStart(old.width, '0')}'`;
  const text = `${left} = ${right};`;
  const { script, scope, fetches } = inEitherDialect(
    machine.parser,
    left,
    dialectsFor(subject, text, frame),
    (place) => {
      const source = { ...place, text };
      const statements = machine.parser.statements(source);
      const [only] = statements;
      if (statements.length !== 1 || only.kind !== 'assign')
        throw new AslError('input', 'set takes one assignment');
      const [scope, fetches] = scopeFor(subject, text, [frame]);
      const block = { source, statements: [{ ...only, declares: false }] };
      return { script: interpreter.script([block], scope), scope, fetches };
    },
  );
  return (state, live) => {
    const values = fetches.map((fetch) => snapshot(fetch(state, [live])));
    orError(() => interpreter.run(script, values));
    for (const { name, slot } of variablesOf(live)) {
      const value = values[scope.find(name)!.slot];
      if (!same(value, live.values[slot])) live.values[slot] = value;
    }
  };
}

/** Tells the tracker of each difference that `change` makes. */
function announcing(
  subject: Subject,
  state: State,
  frame: Activation,
  tracker: Tracker,
  text: string,
  change: () => void,
): void {
  const before = state.clone();
  const values = frame.values.slice();
  change();
  for (const variable of variablesOf(frame)) {
    const value = frame.values[variable.slot];
    if (value !== values[variable.slot]) tracker.write(variable, value, frame, text);
  }
  for (const [name, value] of state.globals.entries()) {
    const [named, old] = [subject.interpreter.library.value(name), before.globals.get(name)];
    if (named?.kind === 'global' && old !== undefined && !same(old, value))
      tracker.write(named.global, value, frame, text);
  }
  for (const register of changedRegisters(before, state)) tracker.register('write', register, text);
  for (const { address, bytes } of state.memory.changesFrom(before.memory)) {
    bytes.forEach((value, i) =>
      tracker.memory(
        {
          kind: 'write',
          address: address + BigInt(i),
          size: 1,
          value,
          nontemporal: false,
          tagchecked: false,
        },
        text,
      ),
    );
  }
}
