import { readdirSync, readFileSync } from 'node:fs';
import { packageFile } from '../src/packageFile.js';
import { community } from './community.js';
import { edits } from './edits.js';
import { graphs } from './graphs.js';
import { groups } from './groups.js';
import { jobs } from './jobs.js';
import { linking } from './linking.js';
import { saved } from './saved.js';
import { search } from './search.js';
import { slices } from './slices.js';
import { vertices } from './vertices.js';
import { viewer } from './viewer.js';

export const resolvers = [graphs, vertices, search, community, groups, edits, jobs, linking, viewer, slices, saved];

export const typeDefs = readdirSync(packageFile('schema'))
  .filter((file) => file.endsWith('.graphql'))
  .map((file) => readFileSync(packageFile(`schema/${file}`), 'utf8'));
