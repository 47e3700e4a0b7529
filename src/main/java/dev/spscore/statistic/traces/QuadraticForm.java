package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * The traces and diagonals of A = MWM − E·M, the form whose value at the residuals has mean zero.
 * Nothing n × n is formed: A + A' = W + W' − 2E·I − QP' − PQ' for an n × k matrix P. With effects
 * absorbed, M is N − QQ', and then NWN stands for W and N for I.
 */
public final class QuadraticForm implements FormTraces {
  private final Operator operator;
  private final double[][] q;
  private final double[][] forward;
  private final double[][] backward;
  private final double[][] inner;
  private final double[] operatorDiagonal;
  private final Lazy<Double> operatorTrace;
  private final LevelProjection levels;
  private final int freedom;
  private final double mean;
  private final Lazy<Double> projectedTrace = new Lazy<>(this::formProjectedTrace);
  private final Lazy<double[][]> partner = new Lazy<>(this::formPartner);
  private final Lazy<double[]> diagonal = new Lazy<>(this::formDiagonal);

  public QuadraticForm(Operator operator, Basis basis) {
    this(operator, basis.columns(), LevelMeans.none(basis.rows()));
  }

  /** The form for an operator that is already NWN, where N removes the given levels. */
  public QuadraticForm(Operator operator, double[][] columns, LevelProjection levels) {
    this.operator = operator;
    this.levels = levels;
    q = columns;
    forward = Vectors.map(q, operator::times);
    backward = operator.isSymmetric() ? forward : Vectors.map(q, operator::transposeTimes);
    inner = Vectors.cross(q, forward);
    operatorDiagonal = operator.diagonal();
    operatorTrace = new Lazy<>(operator::symmetricTrace);
    freedom = levels.rows() - levels.rank() - q.length;
    mean = (Vectors.sum(operatorDiagonal) - Vectors.traceOfCross(q, forward)) / freedom;
  }

  @Override
  public int freedom() {
    return freedom;
  }

  @Override
  public double operatorTrace() {
    return operatorTrace.get();
  }

  public double[] operatorDiagonal() {
    return operatorDiagonal;
  }

  /** WQ. */
  public double[][] laggedBasis() {
    return forward;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double projectedTrace() {
    return projectedTrace.get();
  }

  private double formProjectedTrace() {
    double trace = 0;
    for (int j = 0; j < q.length; j++) {
      trace -=
          Vectors.squaredNorm(forward[j])
              + 2 * Vectors.dot(forward[j], backward[j])
              + Vectors.squaredNorm(backward[j]);
      for (int i = 0; i < q.length; i++) {
        trace += inner[i][j] * (inner[i][j] + inner[j][i]);
      }
    }
    return trace + operatorTrace();
  }

  /** P = (W + W')Q − ½QQ'(W + W')Q − E·Q. */
  public double[][] partner() {
    return partner.get();
  }

  private double[][] formPartner() {
    double[][] p = new double[q.length][];
    for (int j = 0; j < q.length; j++) {
      p[j] = Vectors.plus(forward[j], 1, backward[j]);
      for (int i = 0; i < q.length; i++) {
        Vectors.addScaled(p[j], -(inner[i][j] + inner[j][i]) / 2 - (i == j ? mean : 0), q[i]);
      }
    }
    return p;
  }

  /** The diagonal of A. */
  public double[] diagonal() {
    return diagonal.get();
  }

  private double[] formDiagonal() {
    double[] kept = levels.diagonal();
    return diagonalUnder(
        column -> column, operator.size(), i -> operatorDiagonal[i] - mean * kept[i]);
  }

  /** The diagonal of LAL' for a linear map L, given the diagonal of L(W − E·I)L'. */
  public double[] diagonalUnder(
      UnaryOperator<double[]> map, int length, IntToDoubleFunction unprojected) {
    double[] result = Vectors.of(length, unprojected);
    for (int j = 0; j < q.length; j++) {
      double[] left = map.apply(q[j]);
      double[] right = map.apply(partner()[j]);
      for (int i = 0; i < length; i++) {
        result[i] -= left[i] * right[i];
      }
    }
    return result;
  }

  /**
   * ‖MWQ‖², which is t(D,D) − t(A,A): D = M(W − E·I) is A + MWQQ', and the second part adds only
   * this norm.
   */
  public double oneSidedExtra() {
    return Vectors.traceOfCross(forward, forward) - Vectors.traceOfCross(inner, inner);
  }

  /** The diagonal of D = M(W − E·I). */
  public double[] oneSidedDiagonal() {
    double[] result = Vectors.plus(operatorDiagonal, -mean, levels.diagonal());
    for (int j = 0; j < q.length; j++) {
      for (int i = 0; i < result.length; i++) {
        result[i] -= q[j][i] * (backward[j][i] - mean * q[j][i]);
      }
    }
    return result;
  }
}
