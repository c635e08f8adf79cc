package org.mrip.controller.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Values;

/** Converts between JSON and maps, lists and plain values. NaN and infinities become null. */
public final class Json {
  /** Jackson is slow to load, and a command that prints a table never needs it. */
  private static final class Jackson {
    static final JsonFactory FACTORY =
        JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
  }

  private Json() {}

  /** Makes an ordered map from alternating names and values. */
  public static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return object;
  }

  /** Returns the value on one line, with its line end. */
  public static String text(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = Jackson.FACTORY.createGenerator(text)) {
      write(out, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Reads JSON as maps, lists, strings and numbers. A null field is left out. */
  public static Object parse(String text) throws IOException {
    try (JsonParser in = Jackson.FACTORY.createParser(text)) {
      in.nextToken();
      return read(in);
    }
  }

  private static Object read(JsonParser in) throws IOException {
    if (in.isExpectedStartObjectToken()) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        if (in.nextToken() != JsonToken.VALUE_NULL) {
          object.put(name, read(in));
        }
      }
      return object;
    }
    if (in.isExpectedStartArrayToken()) {
      List<Object> items = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(in));
      }
      return items;
    }
    if (in.currentToken() == JsonToken.VALUE_STRING) {
      return in.getText();
    }
    return in.getNumberValue();
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Enum<?> constant) {
      out.writeString(Values.name(constant));
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      out.writeNull();
    } else {
      out.writeObject(value);
    }
  }
}
