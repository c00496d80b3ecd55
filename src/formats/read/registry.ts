import { cytoscape } from './cytoscape.js';
import type { Format } from './format.js';
import { graphml } from './graphml.js';
import { mpx } from './mpx.js';

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [graphml, cytoscape, mpx];
