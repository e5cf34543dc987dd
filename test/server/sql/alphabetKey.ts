export * from '../db/alphabetKey.js';
