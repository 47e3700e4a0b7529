package dev.spscore.spark;

import breeze.linalg.CSCMatrix;
import dev.spscore.InputException;
import dev.spscore.io.weights.Links;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.MatrixEntry;

/** Reads MLlib's and Breeze's types. Nothing else needs those libraries on the class path. */
final class MlTypes {
  private static final int ENTRIES_IN_A_BLOCK = 1 << 16;

  private MlTypes() {}

  static double[] toArray(Object vector) {
    return vector instanceof org.apache.spark.ml.linalg.Vector current
        ? current.toArray()
        : ((org.apache.spark.mllib.linalg.Vector) vector).toArray();
  }

  static Links links(Serializable matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return links(sparse);
    }
    return matrix instanceof CoordinateMatrix coordinates
        ? links(coordinates)
        : links((CSCMatrix<?>) matrix);
  }

  private static Links links(SparseMatrix matrix) {
    Links links = Links.ofMatrix("the SparseMatrix", matrix.numRows(), matrix.numCols());
    return compressed(
        links, matrix.colPtrs(), matrix.rowIndices(), matrix.values(), matrix.isTransposed());
  }

  private static Links links(CSCMatrix<?> matrix) {
    if (!(matrix.data() instanceof double[] values)) {
      throw new InputException("The Breeze matrix must hold doubles.");
    }
    Links links = Links.ofMatrix("the CSCMatrix", matrix.rows(), matrix.cols());
    return compressed(links, matrix.colPtrs(), matrix.rowIndices(), values, false);
  }

  private static Links compressed(
      Links links, int[] start, int[] indices, double[] values, boolean byRow) {
    for (int outer = 0; outer + 1 < start.length; outer++) {
      for (int p = start[outer]; p < start[outer + 1]; p++) {
        links.add(byRow ? outer : indices[p], byRow ? indices[p] : outer, values[p]);
      }
    }
    return links;
  }

  private static Links links(CoordinateMatrix matrix) {
    String source = "the CoordinateMatrix";
    Links links = Links.ofMatrix(source, matrix.numRows(), matrix.numCols());
    int size = links.declaredUnits();
    for (double[] block : matrix.entries().toJavaRDD().mapPartitions(new EntryBlocks()).collect()) {
      for (int at = 0; at < block.length; at += 3) {
        if (Math.min(block[at], block[at + 1]) < 0 || Math.max(block[at], block[at + 1]) >= size) {
          throw new InputException(
              "%s has an entry at (%s, %s), outside its %s."
                  .formatted(
                      source,
                      Text.exact(block[at]),
                      Text.exact(block[at + 1]),
                      Text.count(size, "row")));
        }
        links.add((int) block[at], (int) block[at + 1], block[at + 2]);
      }
    }
    return links;
  }

  private static final class EntryBlocks
      implements FlatMapFunction<Iterator<MatrixEntry>, double[]> {
    @Override
    public Iterator<double[]> call(Iterator<MatrixEntry> entries) {
      List<double[]> blocks = new ArrayList<>();
      while (entries.hasNext()) {
        DoubleStream.Builder block = DoubleStream.builder();
        for (int count = 0; count < ENTRIES_IN_A_BLOCK && entries.hasNext(); count++) {
          MatrixEntry entry = entries.next();
          block.add((double) entry.i()).add((double) entry.j()).add(entry.value());
        }
        blocks.add(block.build().toArray());
      }
      return blocks.iterator();
    }
  }
}
