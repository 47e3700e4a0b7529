/** What the API returns. Read these records through their accessors; they may gain components. */
@org.jspecify.annotations.NullMarked
package dev.spscore.result;
