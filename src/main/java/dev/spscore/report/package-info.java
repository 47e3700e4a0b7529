/** Each result as text, HTML, JSON and a flat table. */
package dev.spscore.report;
