export { createPostGraphileDataSource, type PostGraphileOptions } from './createPostGraphileDataSource.js';
