import { Command, Option } from 'commander';
import { quote } from '../../src/core/error.js';

const DETAILS = `
Neo4j refuses a uniqueness constraint on a property that has an index. To add yours:
  firmtruss lookup-index customers --drop
  CREATE CONSTRAINT FOR (n:Customer) REQUIRE n.id IS UNIQUE      in Cypher; searches then use its index
  firmtruss lookup-index customers --create                      only if the constraint could not be made`;

export function lookupIndexCommand(): Command {
  return new Command('lookup-index')
    .description("show which Neo4j index finds a linked graph's vertices, or drop the one that linking made")
    .argument('<graph>', 'a linked graph')
    .option('--drop', "drop firmtruss's own, for all graphs on this label and key")
    .addOption(new Option('--create', 'make it again, unless the key has another').conflicts('drop'))
    .addHelpText('after', DETAILS)
    .action(run);
}

async function run(graph: string, flags: { drop?: boolean; create?: boolean }): Promise<void> {
  const { withService } = await import('../withService.js');
  await withService(async (service, signal) => {
    const change = flags.drop ? 'DROP' : flags.create ? 'CREATE' : null;
    for (const { label, keyProperty, index, ours } of await service.linking.lookupIndexes(graph, change, signal)) {
      const state =
        index === null
          ? 'has no index. Until it has one, searches scan all of these nodes'
          : `has ${ours ? "firmtruss's" : 'your'} index ${quote(index)}`;
      process.stdout.write(`The key ${quote(keyProperty)} of ${quote(label)} nodes ${state}.\n`);
    }
  });
}
