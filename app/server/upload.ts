import type { Request, RequestHandler, Response } from 'express';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';
import { didYouMean } from '../../src/core/suggest.js';
import { parseReadOptions, READ_OPTIONS } from '../../src/formats/readOptions.js';
import { describeReport } from '../../src/formats/report.js';
import type { Service } from '../../src/service/service.js';
import { type Authenticate, mayNotMake, messageFor, needsAllGraphs, type Rights } from './access.js';
import { disconnectSignal } from './disconnect.js';
import { type Log, logFault, logWrite, outcomeOf } from './log.js';
import { receiveFiles } from './receiveFiles.js';
import { MEGABYTE, overLimit, REQUEST_LIMITS, type RequestLimits } from './serverSettings.js';
import { UploadFolder } from './uploadFolder.js';

const OWN_PARAMETERS = ['graph', 'replace', 'force', 'index', 'dry-run', 'filename'];
const PARAMETERS = [...OWN_PARAMETERS, ...READ_OPTIONS.map(({ name }) => name)];

/** POST /import: files in, and a job out; or with `dry-run`, how the files are understood. */
export function upload(service: Service, authenticate: Authenticate, limits: RequestLimits, log: Log): RequestHandler {
  return async (request, response) => {
    const rights = authenticate(request);
    if (rights.barredFromWriting) throw new FirmTrussError('FORBIDDEN', rights.barredFromWriting);
    const parameters = parametersOf(request, limits);
    try {
      await receive(request, response, parameters, rights);
    } catch (error) {
      const { graph, dryRun } = parameters;
      if (!dryRun) logWrite(log, rights, { write: 'import', graph, outcome: outcomeOf(error) });
      throw error instanceof FirmTrussError ? new FirmTrussError(error.code, messageFor(rights, error)) : error;
    }
  };

  async function receive(request: Request, response: Response, parameters: UploadParameters, rights: Rights) {
    const { graph, dryRun, filename, options, read } = parameters;
    if (rights.graphs && !dryRun) {
      if (!rights.graphs.has(graph)) throw mayNotMake(graph);
      if (options.force) throw needsAllGraphs('`force`');
    }
    const signal = disconnectSignal(response);
    // Before the files, which may take minutes to arrive.
    if (!dryRun) await service.changes.checkImport(graph, options);

    const folder = await UploadFolder.create(limits);
    const remove = () => folder.remove().catch((error) => logFault(log, error));
    try {
      const { files, attributes } = await receiveFiles(request, filename, folder, signal);
      const input = { files, read: { ...read, attributes, siblings: false } };
      if (dryRun) {
        const { tables, ...outcome } = await service.changes.dryRun(input, signal);
        response.locals.details = { tables };
        if ('fault' in outcome) throw badInput(outcome.fault);
        await remove();
        response.json({ report: outcome.report, text: describeReport(outcome.report), tables });
        return;
      }
      const { job, ended } = await service.changes.import({ graph, options, ...input });
      logWrite(log, rights, { write: 'import', graph, job: job.id, outcome: 'STARTED' });
      log.info({ job: job.id, graph, files: files.length }, 'Import started');
      ended.then((failure) => {
        log.info({ job: job.id, graph, succeeded: !failure }, 'Import ended');
        return remove();
      });
      response.status(202).json({ job: { id: job.id } });
    } catch (error) {
      await remove();
      throw error;
    }
  }
}

type UploadParameters = ReturnType<typeof parametersOf>;

function parametersOf({ url }: Request, limits: RequestLimits) {
  const given = new Map<string, string>();
  for (const [name, text] of new URL(url, 'http://localhost').searchParams) {
    if (!PARAMETERS.includes(name)) throw badInput(`There is no option ${quote(name)}.${didYouMean(name, PARAMETERS)}`);
    if (given.has(name)) throw badInput(`\`${name}\` can be given only once.`);
    given.set(name, text);
  }
  const isOn = (name: string, byDefault: boolean) => {
    const text = given.get(name);
    if (text === undefined) return byDefault;
    if (/^(|true|yes|1|false|no|0)$/i.test(text)) return !/^[fn0]/i.test(text);
    throw badInput(`\`${name}\` takes true or false, not ${quote(text)}.`);
  };
  const [graph = '', dryRun] = [given.get('graph'), isOn('dry-run', false)];
  if (!graph && !dryRun) throw badInput('Name the graph in the URL, as in /import?graph=office.');

  const read = parseReadOptions(Object.fromEntries([...given].filter(([name]) => !OWN_PARAMETERS.includes(name))));
  if (read.maxBytes === undefined) {
    read.maxBytes = limits.unpackedMegabytes * MEGABYTE;
    [read.maxBytesSetting] = REQUEST_LIMITS.unpackedMegabytes;
  } else if (read.maxBytes > limits.unpackedMegabytes * MEGABYTE) {
    throw overLimit(limits, 'unpackedMegabytes', `\`max-bytes\` is ${given.get('max-bytes')}`);
  }
  const options = { replace: isOn('replace', false), force: isOn('force', false), index: isOn('index', true) };
  return { graph, dryRun, filename: given.get('filename'), options, read };
}
