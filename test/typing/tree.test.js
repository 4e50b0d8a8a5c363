import { expect, test } from 'vitest';
import { Layer } from '../../src/typing/layer.js';
import { visit } from '../../src/typing/visit.js';
import { Interpreter } from '../../src/interp/interpreter.js';
import { State } from '../../src/runtime/state.js';
import { loadProgram } from '../../src/scripting/program.js';
import { bareMachine, runText, text } from '../support/asl.js';

const machine = bareMachine();
const source = (file, program) => ({ file, text: program, dialect: 'asl1' });

function kindsIn(statements) {
  const program = source(
    'test.asl',
    `func F{N}(x: bits(N), n: integer) begin ${statements} end;\nfunc main() begin pass; end;`,
  );
  const { interpreter, program: layer } = loadProgram(machine, program);
  const { library } = interpreter;
  const kinds = [];
  visit(library.body(library.callable(layer.find('F')[0])).block, ({ kind }) => void kinds.push(kind));
  return kinds;
}

test('a width is checked as the text runs only where typing cannot tell', () => {
  expect(kindsIn('let y: bits(N) = NOT x;')).toEqual(['declare', 'unary', 'local']);
  expect(kindsIn('let y: bits(n) = NOT x;')).toEqual(['declare', 'check', 'unary', 'local']);
});

test('a write to part of an accessor is spelt out as a read, a change and a write', () => {
  const steps = kindsIn("PSTATE.C = '1';").filter((kind) => /declare|assign|perform/.test(kind));
  expect(steps).toEqual(['declare', 'assign', 'perform']);
});

test('each operand of a place is evaluated once, and after the value', () => {
  const program = text`
    var cells: array [[2]] of bits(8);
    func Say(n: integer) => integer begin print n; return n; end;
    accessor Cell(i: integer) <=> value: bits(8)
    begin
        getter return cells[[i]]; end;
        setter cells[[i]] = value; end;
    end;
    func main() => bits(8)
    begin
        Cell(Say(1))[Say(4) +: 4] = Say(9)[3:0];
        cells[[Say(1)]][0] = Say(3)[0];
        return cells[[1]];
    end;
  `;
  expect(runText('asl1', program)).toEqual({ printed: '91431', returned: '0x91' });
});

test("the project's text can call the definition that it hides, and a user's cannot", () => {
  const layer = (traits, program) => new Layer(traits).addFile(machine.parser, source('layer.asl', program));
  const call = source('call', 'F()');
  const valueWith = (traits) =>
    new Interpreter({
      layers: [
        layer(traits, 'func F() => integer begin return Overridden_F() + 1; end;'),
        layer({ name: 'lower' }, 'func F() => integer begin return 40; end;'),
      ],
    }).evaluate(call, machine.parser.expression(call)).value;
  expect(valueWith({ name: 'upper', primitives: new Map() })).toBe(41);
  expect(() => valueWith({ name: 'upper' })).toThrow("'Overridden_F' is not defined");
});

test('a global lives in the state: a clone has its own, and each write changes the version', () => {
  const { interpreter } = loadProgram(
    machine,
    source('test.asl', 'var a: array [[2]] of integer;\nfunc main() begin pass; end;'),
  );
  const increment = source('increment', 'a[[1]] = a[[1]] + 1;');
  const script = interpreter.script([
    { source: increment, statements: machine.parser.statements(increment) },
  ]);
  const runOn = (state) => {
    machine.processor.state = state;
    interpreter.run(script);
    return state;
  };
  const first = runOn(new State());
  const second = runOn(first.clone());
  expect([first, second].map(({ globals }) => globals.get('a'))).toEqual([
    [0, 1],
    [0, 2],
  ]);
  second.globals.set('a', [0, 10]);
  expect(runOn(second).globals.get('a')).toEqual([0, 11]);
});
