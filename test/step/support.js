import { aslSource } from '../../src/host/asl-file.js';
import { applySettings } from '../../src/cases/settings.js';
import { State } from '../../src/runtime/state.js';
import { loadSpec } from '../../src/spec/load.js';
import { Debugger } from '../../src/step/debugger.js';
import { Subject } from '../../src/step/engine/subject.js';
import { tracePage } from '../../src/step/trace/page.js';
import { render } from '../../src/step/view/text.js';

export const spec = await loadSpec([]);

/** STNT1B {z0.b, z8.b}, pn8, [x0] and STNT1B {z0.b, z4.b, z8.b, z12.b}, pn8, [x0]. */
export const STORE_TWO = 0xa1600008;
export const STORE_FOUR = 0xa1608008;
export const SETTINGS = ['sm=1', 'x0=0x1000', 'pn8.b=19', 'z0.b=index:1', 'z8.b=index:0x80'];

export const asFlags = (settings) => settings.flatMap((setting) => ['--set', setting]);

/** An opcode or a program's text. */
export function subjectOf(what, settings = [], options = {}) {
  const runnable = typeof what === 'number' ? { target: what } : { program: aslSource('program.asl', what) };
  return new Subject(spec, options, runnable, applySettings(new State(), settings));
}

/** `run` takes commands, and gives what the last of them showed. */
export function drive(subject) {
  const stepper = new Debugger(subject);
  const run = (...commands) => commands.map((command) => render(stepper.execute(command))).at(-1);
  return { stepper, session: stepper.session, run };
}

export const open = (...args) => drive(subjectOf(...args));

export function dataOf(subject) {
  return JSON.parse(/id="trace">(.*?)<\/script>/.exec(tracePage(subject, undefined).html)[1]);
}

export function routes(subject) {
  const { tracks, transfers } = dataOf(subject).picture;
  return transfers.map(
    ({ address, lanes }) => `${address} ${lanes.map(([track, lane]) => `${tracks[track].name}[${lane}]`)}`,
  );
}

export const PROGRAM = `var total : integer = 0;
var squares : array [[100]] of integer;
type Pair of record { low: integer, high: integer };
type Oops of exception { code: integer };

func Factorial(n: integer) => integer
begin
    if n == 0 then return 1;
    elsif n == 1 then return 1;
    else return n * Factorial(n - 1);
    end;
end;

func Bump() => integer
begin
    total = total + 1;
    squares[[0]] = -1;
    X{64}(5) = Ones{64};
    println "bumped";
    return total;
end;

func Fail()
begin
    throw Oops { code = 3 };
end;

func main() => integer
begin
    var pair : Pair;
    pair.low = Factorial(4);
    println "low is ", pair.low;
    try Fail(); catch when oops: Oops => pair.high = oops.code; end;
    for i = 0 to 99 do
        squares[[i]] = i * i;
        total = total + Factorial(i MOD 3);
    end;
    assert total == 0;
    return 0;
end;
`;
