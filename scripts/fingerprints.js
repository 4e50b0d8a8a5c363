import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function fingerprint(...folders) {
  const hash = createHash('sha256');
  for (const folder of folders) {
    const names = readdirSync(join(root, folder), { recursive: true }).filter((name) =>
      /\.(ts|ohm)$/.test(name),
    );
    for (const name of names.sort()) hash.update(readFileSync(join(root, folder, name)));
  }
  return JSON.stringify(hash.digest('hex'));
}

/** The constants of src/host/build-constants.d.ts. */
export const fingerprints = {
  PARSER_FINGERPRINT: fingerprint('src/parser'),
  READER_FINGERPRINT: fingerprint('src/parser', 'src/host', 'src/spec'),
  SOURCE_FINGERPRINT: fingerprint('src'),
};
