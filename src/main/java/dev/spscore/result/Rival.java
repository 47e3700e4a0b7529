package dev.spscore.result;

import dev.spscore.option.Model;
import java.util.Map;
import java.util.Optional;

/**
 * One of the models that a conclusion compared.
 *
 * @param behind how far this model's score is below the chosen model's. A score is twice the
 *     log-likelihood, less a price for each channel. Below about 2 the data hardly tell two models
 *     apart. Only a model with a caution can be ahead.
 * @param parameters the model's parameters, and {@code context} for how much the neighbours'
 *     regressors weigh beside a unit's own
 * @param caution why the model cannot be chosen, however well it fits
 */
public record Rival(
    Model model,
    double logLikelihood,
    double behind,
    Map<String, Double> parameters,
    Optional<String> caution) {}
