/** A state cannot tell a register that was given as zero from one that was not given. The loader fills in only the second kind. */
import type { StateInput } from '../cases/state-json.js';

/** The keys that were named, in lower case. */
export type Given = ReadonlySet<string>;

export function givenInSettings(settings: readonly string[] = []): Given {
  return new Set(settings.map((text) => text.split('=')[0].trim().toLowerCase()));
}

export function givenInJson(json: StateInput): Given {
  return new Set(Object.keys(json).map((key) => key.toLowerCase()));
}
