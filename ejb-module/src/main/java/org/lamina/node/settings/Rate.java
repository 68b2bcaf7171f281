package org.lamina.node.settings;

import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import jakarta.validation.ReportAsSingleViolation;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** A rate in bit/s. JSON may also give it as text that {@link BitRate} reads. */
@Min(BitRate.MIN)
@Max(BitRate.MAX)
@ReportAsSingleViolation
@Constraint(validatedBy = {})
@Target({ElementType.FIELD, ElementType.RECORD_COMPONENT})
@Retention(RetentionPolicy.RUNTIME)
public @interface Rate {
  String message() default BitRate.RANGE;

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};
}
