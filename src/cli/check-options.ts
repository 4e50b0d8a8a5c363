import type { Command } from 'commander';
import { dialectOption, repeatable, specOptions } from './options.js';

export function defineCheck(program: Command): void {
  specOptions(program.command('check'))
    .description('find syntax and type errors in pages, releases or .asl files')
    .argument('<path...>', "a page, a folder, Arm's .tar.gz or an .asl file")
    .option('--include <file>', 'ASL whose definitions replace any others; repeatable', repeatable)
    .addOption(dialectOption())
    .option('--parse-only', 'check the syntax alone')
    .option('--all', 'list every fault and name, however many there are')
    .option('--draft-errata', 'print a draft of errata for the damaged pages, completed from --spec')
    .option('--json', 'print JSON')
    .action(async (paths, flags) =>
      flags.draftErrata
        ? (await import('./draft-errata.js')).draftErrata(paths, flags)
        : (await import('./check.js')).checkCommand(paths, flags),
    );
}
