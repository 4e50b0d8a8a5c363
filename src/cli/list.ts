import { aliasesNamed } from '../code/alias.js';
import { formatOpcode } from '../machine/execution.js';
import { AslError } from '../parser/diagnostic.js';
import type { Instruction } from '../spec/model.js';
import type { SpecFlags } from './options.js';
import { note, print, printJson } from './output.js';
import { openSpec } from './session.js';

export function encodingJson({ page, encoding: { name, label, syntax, diagram, isa } }: Instruction): object {
  const pattern = diagram && {
    mask: formatOpcode(diagram.fixed.mask),
    bits: formatOpcode(diagram.fixed.bits),
  };
  return {
    name,
    page: page.id,
    title: page.title,
    label,
    isa,
    group: page.group,
    syntax,
    ...pattern,
    file: page.file,
  };
}

export async function list(glob: string, flags: SpecFlags & { json?: boolean }): Promise<void> {
  const spec = await openSpec(flags);
  let instructions = spec.select(glob);
  if (instructions.length === 0) {
    const pages = new Set(aliasesNamed(spec, glob).map(({ page }) => page.aliasOf?.id));
    instructions = spec.instructions.filter(({ page }) => pages.has(page.id));
    if (instructions.length > 0) note(`'${glob}' is an alias of these`);
  }
  if (instructions.length === 0) {
    throw new AslError('input', `no encoding fits '${glob}'`, {
      advice: glob.includes('*') ? undefined : `try '*${glob}*'`,
    });
  }
  if (flags.json) return printJson(instructions.map(encodingJson));
  const width = Math.max(...instructions.map(({ encoding }) => encoding.name.length));
  print(
    instructions
      .map(({ page, encoding }) => `${encoding.name.padEnd(width)}  ${encoding.syntax || page.title}`)
      .join('\n'),
  );
}
