package org.lamina.node.settings;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.MessageInterpolator;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bean Validation, in words that are the same in every locale and never hold the value. */
final class Constraints implements MessageInterpolator {
  private static final Map<String, String> WORDS =
      Map.of(
          "{jakarta.validation.constraints.NotNull.message}", "is required",
          "{jakarta.validation.constraints.Min.message}", "must be at least {value}",
          "{jakarta.validation.constraints.Max.message}", "must be at most {value}");
  private static final Pattern ATTRIBUTE = Pattern.compile("\\{(\\w+)}");
  private static final Validator VALIDATOR =
      Validation.byDefaultProvider()
          .configure()
          .messageInterpolator(new Constraints())
          .buildValidatorFactory()
          .getValidator();

  private Constraints() {}

  /** What is wrong with a record's fields, by their names, such as "is required". */
  static Map<String, String> violatedBy(Record record) {
    Map<String, String> faults = new HashMap<>();
    for (ConstraintViolation<Record> violation : VALIDATOR.validate(record)) {
      String path = violation.getPropertyPath().toString();
      faults.put(path.substring(path.lastIndexOf('.') + 1), violation.getMessage());
    }
    return faults;
  }

  @Override
  public String interpolate(String template, Context context) {
    Map<String, Object> ofConstraint = context.getConstraintDescriptor().getAttributes();
    return ATTRIBUTE
        .matcher(WORDS.getOrDefault(template, template))
        .replaceAll(
            name -> Matcher.quoteReplacement(String.valueOf(ofConstraint.get(name.group(1)))));
  }

  @Override
  public String interpolate(String template, Context context, Locale locale) {
    return interpolate(template, context);
  }
}
