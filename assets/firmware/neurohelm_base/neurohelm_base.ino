// An example base for Neurohelm's serial protocol, version 1: two motors on an H-bridge, and no sensors.
// Connect to it with serial:PORT?scan=none&odom=none. The protocol is in docs/robots.md.
//
// The motors stop by themselves when velocities stop arriving. That is no substitute for a physical
// emergency stop that cuts their power.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __AVR__
#include <avr/wdt.h>
#endif

// Set these for your base.
const int LEFT_PWM_PIN = 5, LEFT_REVERSE_PIN = 4, RIGHT_PWM_PIN = 6, RIGHT_REVERSE_PIN = 7;
const long TRACK_MM = 500;          // between the wheels
const long FULL_POWER_MM_S = 1000;  // a wheel's speed at full power

const long TOP_SPEED_MM_S = 600, TOP_TURN_MRAD_S = 1300;
const unsigned long TIMEOUT_MS = 300;

char line[40];
unsigned int lineLength = 0;
bool greeted = false;
unsigned long commandedMs = 0;

// CRC-16/CCITT-FALSE.
unsigned int checksum(const char *text) {
  unsigned int crc = 0xFFFF;
  for (; *text; text++) {
    crc ^= (unsigned int)(unsigned char)*text << 8;
    for (int bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
  }
  return crc;
}

void sendLine(const char *body) {
  char ending[8];
  snprintf(ending, sizeof ending, "*%04X\n", checksum(body));
  Serial.print(body);
  Serial.print(ending);
}

void driveWheel(int pwmPin, int reversePin, long speedMmS) {
  digitalWrite(reversePin, speedMmS < 0 ? HIGH : LOW);
  analogWrite(pwmPin, constrain(labs(speedMmS) * 255 / FULL_POWER_MM_S, 0L, 255L));
}

void drive(long speedMmS, long turnMradS) {
  speedMmS = constrain(speedMmS, -TOP_SPEED_MM_S, TOP_SPEED_MM_S);
  long swingMmS = constrain(turnMradS, -TOP_TURN_MRAD_S, TOP_TURN_MRAD_S) * TRACK_MM / 2000;
  driveWheel(LEFT_PWM_PIN, LEFT_REVERSE_PIN, speedMmS - swingMmS);
  driveWheel(RIGHT_PWM_PIN, RIGHT_REVERSE_PIN, speedMmS + swingMmS);
}

void handleLine() {
  char *star = strchr(line, '*');
  if (!star) return;
  *star = '\0';
  if (strtoul(star + 1, NULL, 16) != checksum(line)) return;

  long speedMmS, turnMradS;
  if (strncmp(line, "HELLO ", 6) == 0) {
    drive(0, 0);
    greeted = true;
    sendLine("READY 1");
  } else if (greeted && sscanf(line, "V %ld %ld", &speedMmS, &turnMradS) == 2) {
    // After a restart nothing moves until the next HELLO, so the computer always learns of the restart.
    drive(speedMmS, turnMradS);
    commandedMs = millis();
    sendLine("OK");
  }
}

void setup() {
  pinMode(LEFT_PWM_PIN, OUTPUT);
  pinMode(LEFT_REVERSE_PIN, OUTPUT);
  pinMode(RIGHT_PWM_PIN, OUTPUT);
  pinMode(RIGHT_REVERSE_PIN, OUTPUT);
  drive(0, 0);
  Serial.begin(115200);
#ifdef __AVR__
  wdt_enable(WDTO_500MS);  // Restarts the board, and so stops the motors, if this program itself hangs.
#endif
}

void loop() {
#ifdef __AVR__
  wdt_reset();
#endif
  if (millis() - commandedMs > TIMEOUT_MS) drive(0, 0);
  // One character a pass, so that a flood of noise cannot keep the timeout from being checked.
  int character = Serial.read();
  if (character == '\n') {
    line[lineLength] = '\0';
    handleLine();
    lineLength = 0;
  } else if (character > 0 && lineLength < sizeof line - 1) {
    line[lineLength++] = character;
  }
}
