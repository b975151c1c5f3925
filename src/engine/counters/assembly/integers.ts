/** Adding this to a whole number below 2^31 leaves that number in the double's low 32 bits. */
export const TO_INTEGER: f64 = 6_755_399_441_055_744;
