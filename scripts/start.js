// `npm start`. The server runs in this process, so that a signal to it is a signal to the server.
import { setUp } from './setUp.js';

setUp({ tools: false });
process.argv.splice(2, 0, 'serve', '--example');
await import('../dist/app/main.js');
