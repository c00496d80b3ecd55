// npm runs this after installing a checkout, before packing, and when installing from a git URL.
import { build } from './setUp.js';

build();
