/** Sessions, files, DataFrames and tasks. No package below this one knows Spark. */
package dev.spscore.spark;
