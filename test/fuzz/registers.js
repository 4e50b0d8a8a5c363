/** A page of the register release, as far as the ASL that is made from it. */
import { dispatchers, namedAccesses } from '../../src/machine/system/access-asl.js';
import { Catalogue } from '../../src/machine/system/catalogue.js';
import { processorFacts } from '../../src/machine/system/facts.js';
import { registerSource } from '../../src/machine/system/register-asl.js';
import { decodeRegister } from '../../src/machine/system/syndrome.js';
import { readRegisterPages } from '../../src/spec/registers/read.js';

export function registerTarget(parser, seeds) {
  const facts = processorFacts(() => true);
  return {
    seeds,
    attempt(text) {
      const pages = readRegisterPages('register.xml', text);
      const catalogue = new Catalogue(pages, {
        facts,
        highestLevel: 3,
        startingLevel: 1,
        valueOf() {},
        unknownField() {},
      });
      for (const name of catalogue.names()) catalogue.find(name);
      for (const page of catalogue.pages.values()) {
        parser.declarations(registerSource(page, facts));
        decodeRegister(page, 0x1234n, facts);
      }
      for (const write of dispatchers(namedAccesses(pages)).values()) parser.declarations(write());
      return 'ran';
    },
  };
}
