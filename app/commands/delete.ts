import { Command } from 'commander';
import { quote } from '../../src/core/error.js';

const DETAILS = `
An imported or created graph goes with its nodes and relationships. A linked one leaves the data as it was before linking.

Example:
  firmtruss delete office`;

export function deleteCommand(): Command {
  return new Command('delete')
    .description('delete a graph from Neo4j')
    .argument('<graph>', "the graph's name")
    .option('--force', 'delete it even where other relationships or linked graphs depend on its nodes')
    .addHelpText('after', DETAILS)
    .action(run);
}

async function run(graph: string, flags: { force?: boolean }): Promise<void> {
  const { withService } = await import('../withService.js');
  await withService(async (service, signal) => {
    const { origin } = (await service.graph(graph, signal)).definition;
    await service.changes.delete(graph, flags.force === true, signal);
    const data = origin === 'LINKED' ? ' Its nodes and relationships stay.' : '';
    process.stdout.write(`Deleted ${quote(graph)}.${data}\n`);
  });
}
