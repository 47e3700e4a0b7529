/** Files, encodings, labels and numbers as people write them. */
package dev.spscore.io;
