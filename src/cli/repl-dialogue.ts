/** Gathers the lines of `asl repl` into inputs, and answers each. */
import { formatValue } from '../scripting/evaluate.js';
import { endsEarly } from '../scripting/readings.js';
import { loadCode } from '../code/load.js';
import { lastExecution } from '../code/run/routine.js';
import { applySettings } from '../cases/settings.js';
import { stateToJson } from '../cases/state-json.js';
import type { Workbench } from '../scripting/workbench.js';
import { AslError } from '../parser/diagnostic.js';
import { note, print, printJson, reportError } from './output.js';
import { printRoutine } from './run-summary.js';
import { showName } from './show.js';

const HELP = `Type an expression, statements or a declaration, in ASL0 or ASL1.
An input that is not complete goes on in the next line. A blank line ends a block of ASL0.
  :set KEY=VALUE...   change the state, as --set does
  :state              print the state as JSON
  :run INSTRUCTION    execute it on the state, by the spec's own text
  :show NAME          show a definition or an encoding
  :help               print this
  :quit               leave`;
const COMMANDS = HELP.match(/(?<=^ {2}):\w+/gm)!;
const CONTINUES_BLOCK = /^(\s|(else|elsif|end|until|catch|when|otherwise|begin)\b|[)}\]]|\/\/)/;

export class Dialogue {
  ended = false;
  private lines: string[] = [];

  constructor(
    private readonly workbench: Workbench,
    private readonly interactive: boolean,
  ) {}

  get waiting(): boolean {
    return this.lines.length > 0;
  }

  take(line: string): void {
    const isBlank = line.trim() === '';
    const command = /^\s*(:[a-z]+)\s*(.*)$/.exec(line);
    if (command || (isBlank && this.interactive && this.lines.at(-1) === '')) this.flush();
    else if (isBlank ? this.interactive : !CONTINUES_BLOCK.test(line)) this.answer(false);
    if (command) return this.reporting(() => this.obey(command[1], command[2].trim()));
    if (!this.waiting && /^\s*(\/\/.*)?$/.test(line)) return;
    if (!this.waiting && /^(quit|exit)$/.test(line.trim())) return this.obey(':quit', '');
    this.lines.push(this.waiting ? line.trimEnd() : line.trim());
    // Only the next line can tell whether an indented block has ended.
    if (/^\S/.test(this.lines[this.lines.length - 1])) this.answer(false);
  }

  /** Answers what has been gathered, complete or not. */
  flush(): void {
    this.answer(true);
  }

  abandon(): void {
    this.lines = [];
  }

  complete(line: string): [string[], string] {
    const word = /^\s*(:\w*)$/.exec(line)?.[1] ?? /(AArch64\.)?\w*$/.exec(line)![0];
    if (word === '') return [line.trim() === '' ? ['    '] : [], ''];
    const { workbench } = this;
    const names = word.startsWith(':') ? COMMANDS : workbench.names();
    const encodings = /^\s*:(run|show)\s/.test(line) ? workbench.machine.spec.encodingNames() : [];
    const spelt = word.includes('.') ? names.map((name) => name.replace('_', '.')) : [...names, ...encodings];
    return [spelt.filter((name) => name.startsWith(word)).sort(), word];
  }

  private answer(final: boolean): void {
    if (!this.waiting) return;
    const { lines, workbench } = this;
    this.lines = [];
    this.reporting(() => {
      const readings = workbench.read(lines.join('\n'));
      if (!(readings instanceof AslError)) {
        const result = workbench.perform(readings);
        if (result) print(formatValue(result.value, result.type));
      } else if (final || !endsEarly(readings)) throw readings;
      else this.lines = lines;
    });
  }

  private obey(command: string, argument: string): void {
    const { workbench } = this;
    const { machine } = workbench;
    const name = COMMANDS.filter((each) => each.startsWith(command)).join();
    if (name === ':quit') this.ended = true;
    else if (name === ':help') print(HELP);
    else if (name === ':state') printJson(stateToJson(workbench.state));
    else if (!COMMANDS.includes(name))
      throw new AslError('input', `there is no command '${command}'`, {
        advice: `the commands are ${COMMANDS.join(', ')}`,
      });
    else if (argument === '')
      throw new AslError('input', `${name} needs an argument`, { advice: 'see :help' });
    else if (name === ':set')
      workbench.state = applySettings(workbench.state.clone(), argument.split(/\s+(?=[^\s=]+=)/), note);
    else if (name === ':show') showName(machine, argument);
    else {
      // PC moves on with each `:run`, and is no choice of where the code should lie.
      const result = printRoutine(
        machine,
        loadCode(machine, [argument], { state: workbench.state, hasPc: false }),
      );
      lastExecution(result);
      workbench.state = result.end;
    }
  }

  /** No error ends the session, not even one of this program's own. */
  private reporting(action: () => void): void {
    try {
      action();
    } catch (error) {
      reportError(
        error instanceof AslError ? error : new AslError('input', `a fault of asl-interp: ${String(error)}`),
      );
    }
  }
}
