import type { Request, RequestHandler } from 'express';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';
import { didYouMean } from '../../src/core/suggest.js';
import { parseReadOptions, READ_OPTIONS } from '../../src/formats/readOptions.js';
import { describeReport } from '../../src/formats/report.js';
import type { Service } from '../../src/service/service.js';
import type { Authenticate } from './access.js';
import { disconnectSignal } from './disconnect.js';
import { type Log, logFault } from './log.js';
import { receiveFiles } from './receiveFiles.js';
import { MEGABYTE, overLimit, REQUEST_LIMITS, type RequestLimits } from './serverSettings.js';
import { UploadFolder } from './uploadFolder.js';

const OWN_PARAMETERS = ['graph', 'replace', 'force', 'index', 'dry-run', 'filename'];
const PARAMETERS = [...OWN_PARAMETERS, ...READ_OPTIONS.map(({ name }) => name)];

/** POST /import: files in, and a job out; or with `dry-run`, how the files are understood. */
export function upload(service: Service, authenticate: Authenticate, limits: RequestLimits, log: Log): RequestHandler {
  return async (request, response) => {
    const { barredFromWriting } = authenticate(request);
    if (barredFromWriting) throw new FirmTrussError('FORBIDDEN', barredFromWriting);
    const { graph, dryRun, filename, options, read } = parametersOf(request, limits);
    const signal = disconnectSignal(response);
    // Before the files, which may take minutes to arrive.
    if (!dryRun) await service.changes.checkImport(graph, options);

    const folder = await UploadFolder.create(limits);
    const remove = () => folder.remove().catch((error) => logFault(log, error));
    try {
      const { files, attributes } = await receiveFiles(request, filename, folder, signal);
      const input = { files, read: { ...read, attributes, siblings: false } };
      if (dryRun) {
        const report = await service.changes.dryRun(input, signal);
        await remove();
        response.json({ report, text: describeReport(report) });
        return;
      }
      const { job, ended } = await service.changes.import({ graph, options, ...input });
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
  };
}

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
