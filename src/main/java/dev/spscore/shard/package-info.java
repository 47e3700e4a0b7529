/** From a table to blocks on the executors: reading, counting and shuffling. */
package dev.spscore.shard;
