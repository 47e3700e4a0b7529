/** The choices that the API takes. On the command line they are in lower case, with hyphens. */
@org.jspecify.annotations.NullMarked
package dev.spscore.option;
