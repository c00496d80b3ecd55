import type { ListedGraph } from './api/graphs.js';
import { JobsButton } from './jobs/JobsButton.js';
import type { WatchedJob } from './jobs/useJobs.js';
import { Menu, type MenuItem } from './parts/Menu.js';
import { graphLabel } from './parts/words.js';
import { Account } from './session/Account.js';
import { useRefusal } from './session/session.js';

export type Command = 'upload' | 'link' | 'relink' | 'delete' | 'jobs';

interface Props {
  /** Undefined until the server has let us in. */
  graphs: ListedGraph[] | undefined;
  open: ListedGraph | undefined;
  jobs: WatchedJob[];
  onPick: (graph: string) => void;
  onCommand: (command: Command) => void;
}

export function Header({ graphs, open, jobs, onPick, onCommand }: Props) {
  const [manage, store, link] = [useRefusal('MANAGE'), useRefusal('STORE'), useRefusal('LINK')];
  const item = (title: string, detail: string, command: Command, refusal?: Error): MenuItem =>
    refusal ? [title, refusal.message] : [title, detail, () => onCommand(command)];
  return (
    <header class="top">
      <a class="brand" href="./">
        <img src="icon.svg" alt="" width={24} height={24} />
        <span>firmtruss</span>
      </a>
      {graphs && graphs.length > 0 && (
        <select
          aria-label="Graph"
          value={open?.name ?? ''}
          onChange={({ currentTarget }) => onPick(currentTarget.value)}
        >
          {!open && <option value="">Pick a graph</option>}
          {graphs.map(({ name }) => (
            <option key={name} value={name}>
              {graphLabel(name)}
            </option>
          ))}
        </select>
      )}
      {open && (
        <Menu
          label="Manage"
          items={[
            ...(open.origin === 'LINKED'
              ? [item('Change the link', 'Its vertices, layers and conditions', 'relink', link)]
              : []),
            item('Delete this graph', 'Asks before anything is removed', 'delete', manage),
          ]}
        />
      )}
      {graphs && (
        <Menu
          label="Add graph"
          items={[
            item('Upload files', 'CSV, edge lists, GraphML and more', 'upload', store),
            item('Link Neo4j data', 'Search what the database already holds', 'link', link),
          ]}
        />
      )}
      <a class="push" href="graphiql/">
        GraphiQL
      </a>
      {(graphs || jobs.length > 0) && <JobsButton jobs={jobs} onClick={() => onCommand('jobs')} />}
      <Account />
    </header>
  );
}
