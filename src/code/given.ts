/** A state cannot tell what was given as zero from what was not given. The loader needs to, so as to fill in only the rest. */
import { applySettings } from '../cases/settings.js';
import type { StateInput } from '../cases/state-json.js';
import { hexToBytes } from '../host/bytes.js';
import type { ByteRun, Memory } from '../runtime/memory.js';
import type { State } from '../runtime/state.js';

export interface Given {
  /** The registers that were named, in lower case. */
  readonly names: ReadonlySet<string>;
  /** Writes the bytes that were named into a state again. */
  writeMemory(state: State): void;
}

const SETS_MEMORY = /^\s*(mem|\[|0x)/i;

export const NOTHING_GIVEN: Given = { names: new Set(), writeMemory: () => undefined };

export function writeRuns(memory: Memory, runs: readonly ByteRun[]): void {
  for (const { address, bytes } of runs) memory.writeBytes(address, bytes);
}

export function givenInSettings(settings: readonly string[] = []): Given {
  return {
    names: new Set(settings.map((text) => text.split('=')[0].trim().toLowerCase())),
    writeMemory: (state) =>
      void applySettings(
        state,
        settings.filter((text) => SETS_MEMORY.test(text)),
      ),
  };
}

/** For JSON that has already been read as a state, and so is known to be sound. */
export function givenInJson(json: StateInput): Given {
  const runs = Object.entries(json.mem ?? {}).map(([address, bytes]) => ({
    address: BigInt(address),
    bytes: typeof bytes === 'string' ? hexToBytes(bytes) : bytes,
  }));
  return {
    names: new Set(Object.keys(json).map((key) => key.toLowerCase())),
    writeMemory: ({ memory }) => writeRuns(memory, runs),
  };
}
