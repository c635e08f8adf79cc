package org.mrip.controller.config;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a run has recorded about its simulator's files. All of it is empty in an old folder.
 *
 * @param files those on the controller's machine
 * @param hostFiles those that the controller lacks, as the first host to report each had it
 * @param variants by engine, a label that is equal for engines whose files differ from the run's in
 *     the same way
 * @param warnings those that every later result repeats, since the data that they are about stays
 *     in it
 */
public record SimulatorHistory(
    Fingerprint files,
    Fingerprint hostFiles,
    Map<Integer, String> variants,
    List<String> warnings) {
  public static final SimulatorHistory NONE =
      new SimulatorHistory(Fingerprint.NONE, Fingerprint.NONE, Map.of(), List.of());

  public SimulatorHistory withFiles(Fingerprint other) {
    return new SimulatorHistory(other, hostFiles, variants, warnings);
  }

  public SimulatorHistory withHostFiles(Fingerprint other) {
    return new SimulatorHistory(files, other, variants, warnings);
  }

  public SimulatorHistory withVariant(int engine, String variant) {
    Map<Integer, String> all = new TreeMap<>(variants);
    all.put(engine, variant);
    return new SimulatorHistory(files, hostFiles, all, warnings);
  }

  public SimulatorHistory withWarning(String text) {
    return new SimulatorHistory(
        files,
        hostFiles,
        variants,
        Stream.concat(warnings.stream(), Stream.of(text)).distinct().toList());
  }

  static SimulatorHistory read(OptionValues options) {
    Map<Integer, String> variants = new TreeMap<>();
    options
        .pairs(Option.VARIANT)
        .forEach((engine, variant) -> variants.put(Integer.valueOf(engine), variant));
    return new SimulatorHistory(
        Fingerprint.parse(options.all(Option.FINGERPRINT)),
        Fingerprint.parse(options.all(Option.HOST_FINGERPRINT)),
        variants,
        options.all(Option.WARNING));
  }

  OptionValues writeTo(OptionValues options) {
    return options
        .setAll(Option.FINGERPRINT, files.lines())
        .setAll(Option.HOST_FINGERPRINT, hostFiles.lines())
        .setAll(
            Option.VARIANT,
            variants.entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .toList())
        .setAll(Option.WARNING, warnings);
  }
}
