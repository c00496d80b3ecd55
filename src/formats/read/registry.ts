import { adjacencyList } from './adjacencyList.js';
import { apocCsv } from './apocCsv.js';
import { biogrid } from './biogrid.js';
import { dl } from './dl.js';
import { dot } from './dot.js';
import type { Format } from './format.js';
import { gexf } from './gexf.js';
import { gml } from './gml.js';
import { graphml } from './graphml.js';
import { json } from './json.js';
import { lgl } from './lgl.js';
import { matrixMarket } from './matrixMarket.js';
import { mitab } from './mitab.js';
import { mpx } from './mpx.js';
import { networkxEdgeList } from './networkxEdgeList.js';
import { pajek } from './pajek.js';
import { sif } from './sif.js';
import { unreadable } from './unreadable.js';

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [
  gexf,
  graphml,
  json,
  gml,
  dot,
  mpx,
  pajek,
  dl,
  matrixMarket,
  apocCsv,
  biogrid,
  mitab,
  networkxEdgeList,
  adjacencyList,
  sif,
  lgl,
  unreadable,
];
