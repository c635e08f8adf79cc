package org.mrip.controller.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.report.Json;
import org.mrip.result.RunStatus;

/** What a page shows: a headline, and sections of tables, sentences and plots. */
public final class View {
  private final Map<String, @Nullable Object> fields;
  private final List<Object> sections = new ArrayList<>();

  /** Makes a view. The status is null while the work is still running. */
  View(String headline, @Nullable RunStatus status, String detail) {
    fields =
        Json.object(
            "headline",
            headline,
            "status",
            status == null ? "running" : status,
            "detail",
            detail,
            "sections",
            sections);
  }

  /** Adds a section, which the page identifies by its title. */
  Section section(String title, boolean open) {
    Section section = new Section(title, open);
    sections.add(section.fields);
    return section;
  }

  /** Adds the sections that every view ends with. */
  View addFooter(List<String> warnings, String command, String repeatability, String method) {
    if (!warnings.isEmpty()) {
      section("Warnings, and what to do", true).sentences(warnings);
    }
    section("To repeat it", true).code(command).sentences(List.of(repeatability));
    section("Method, for a paper", true).sentences(List.of(method));
    return this;
  }

  /** Returns the view as JSON that can stand inside a script element. */
  public String json() {
    return Json.text(fields).replace("<", "\\u003c");
  }

  static final class Section {
    private final Map<String, @Nullable Object> fields;

    private Section(String title, boolean open) {
      fields = Json.object("title", title, "open", open);
    }

    /** Adds a table. Its first row is the header, and each letter aligns a column: l or r. */
    Section table(String alignments, List<List<String>> rows) {
      fields.put("table", Json.object("alignments", alignments, "rows", rows));
      return this;
    }

    Section sentences(List<String> sentences) {
      fields.put("sentences", sentences);
      return this;
    }

    Section code(String text) {
      fields.put("code", text);
      return this;
    }

    Section charts(List<Chart> charts) {
      fields.put("charts", charts.stream().map(Chart::data).toList());
      return this;
    }
  }
}
