export { readCsv, type CsvProblem, type CsvResult, type ReadCsvOptions } from './readCsv.js';
export { writeCsv, type WriteCsvOptions } from './writeCsv.js';
