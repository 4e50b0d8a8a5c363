/** From the options that name a model to a link. */
import { kindOfPath } from '../../host/files.js';
import { packagePath } from '../../host/package-files.js';
import { nodeExecutable } from '../../host/processes.js';
import { readOpcode, resultOf } from '../../cases/cases.js';
import { Machine, type MachineOptions } from '../../machine/machine.js';
import { stateFromJson } from '../../cases/state-json.js';
import { AslError } from '../../parser/diagnostic.js';
import type { Isa } from '../../runtime/isa.js';
import { loadSpec } from '../../spec/load.js';
import { shellWord } from '../report/command.js';
import type { DiffOptions, Model } from '../types.js';
import { guestRunner, qemuPrefix } from './guest-runner.js';
import type { Link } from './link.js';
import { modelIn } from './module-shape.js';
import { multiVectorModel } from './multi-vector.js';
import { ObjectLink } from './object-link.js';
import { ProgramLink } from './program-link.js';

/** Plain data, so that it can be sent to a worker, unless it is an `object`. */
export type ModelSource =
  | { readonly kind: 'built-in' }
  | { readonly kind: 'object'; readonly model: unknown }
  | { readonly kind: 'program'; readonly command: string | readonly string[]; readonly declares?: boolean }
  | { readonly kind: 'spec'; readonly path: string };

const BUILT_IN = ['multi-vector', 'default', 'builtin'];

export function modelSource(
  { model, modelCommand, runnerPrefix }: DiffOptions,
  isa: Isa = 'a64',
): ModelSource {
  if (model !== undefined && modelCommand !== undefined)
    throw new AslError('input', 'give a model or a model command, not both');
  if (runnerPrefix !== undefined && model !== 'qemu')
    throw new AslError('input', '--runner-prefix goes with --model qemu');
  if (modelCommand?.trim() === '') throw new AslError('input', 'the model command is empty');
  if (modelCommand !== undefined) return { kind: 'program', command: modelCommand };
  if (model === undefined) return { kind: 'built-in' };
  if (typeof model !== 'string') return { kind: 'object', model };
  if (BUILT_IN.includes(model)) return { kind: 'built-in' };
  if (model === 'qemu')
    return {
      kind: 'program',
      command: `${runnerPrefix ?? qemuPrefix(isa)} ${shellWord(guestRunner(isa))}`,
      declares: true,
    };
  if (model.startsWith('spec:')) return { kind: 'spec', path: model.slice('spec:'.length) };
  if (kindOfPath(model))
    return {
      kind: 'program',
      command: [nodeExecutable(), packagePath('dist', 'module-host.worker.js'), model],
      declares: true,
    };
  throw new AslError('input', `there is no model '${model}'`, {
    advice:
      'give a JavaScript file, multi-vector, qemu or spec:PATH; any other program goes with --model-cmd',
  });
}

async function specModel(path: string, options: MachineOptions): Promise<Model> {
  if (path === '') throw new AslError('input', 'spec: needs a path, as in --model spec:release.tar.gz');
  const machine = new Machine(await loadSpec(path, { limits: options.limits }), options, { print: () => {} });
  return {
    run({ opcode, state }) {
      const before = stateFromJson(state);
      const after = before.clone();
      return resultOf(machine.execute(after, readOpcode(opcode)), before, after);
    },
  };
}

export async function openLink(source: ModelSource, options: MachineOptions, timeout: number): Promise<Link> {
  if (source.kind === 'program') return new ProgramLink(source.command, timeout, source.declares);
  if (source.kind === 'spec') return new ObjectLink(await specModel(source.path, options), timeout);
  return new ObjectLink(
    source.kind === 'object' ? await modelIn(source.model, 'the option model') : multiVectorModel,
    timeout,
  );
}
