package org.mrip.result;

/**
 * One engine's part in a run.
 *
 * @param id its number, from 0
 * @param status what became of it
 * @param observations the largest count of any of its measures at the last check
 */
public record EngineResult(int id, EngineStatus status, long observations) {}
