import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Tests of the command line run the real bundle, and no test touches the user's own cache. */
export default function setup() {
  const path = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
  process.env.ASL_CACHE_DIR = path('node_modules/.cache/asl-interp');
  delete process.env.ASL_SPEC;
  execFileSync(process.execPath, [path('scripts/bundle.js')], { stdio: 'inherit' });
}
