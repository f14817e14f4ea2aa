/* Tells simavr to record an Arduino Uno's pins 7 and 8. */
#include "avr_mcu_section.h"

AVR_MCU(F_CPU, "atmega328p");
AVR_MCU_VCD_FILE("pins.vcd", 1000);
AVR_MCU_VCD_PORT_PIN('D', 7, "EN");
AVR_MCU_VCD_PORT_PIN('B', 0, "DONE");
