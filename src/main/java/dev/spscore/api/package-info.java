/**
 * The public API. Start at {@link dev.spscore.api.Spscore}. Nothing is null unless annotated so.
 */
@org.jspecify.annotations.NullMarked
package dev.spscore.api;
