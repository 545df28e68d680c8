(* Heats a Feller controller's zones up, releases the machine when all are in their band, and goes
   to standby on an alarm. It needs feller_zones.st. Map Inputs and Outputs to the device's module.
   The standby setpoints are those that the device has. *)

PROGRAM FellerMachine
VAR_INPUT
  BusOk : BOOL;
  Inputs : FellerImage;
  Heat : BOOL;
  Acknowledge : BOOL;
  ZoneCount : INT := 32;
  Temperature : INT := 200;  (* these four suit an FP16+ *)
  Band : INT := 5;
  ModeId : INT := 19;
  StandbyWord : INT := 5;
END_VAR
VAR_OUTPUT
  Outputs : FellerImage;
  Release : BOOL;
  Alarm : BOOL;
END_VAR
VAR CONSTANT
  (* HI, a broken or shorted sensor, a failed plausibility check, and the heater current.
     LO is normal while heating up. *)
  AlarmBits : WORD := WORD#16#101C;
END_VAR
VAR
  Controller : FellerZones;
  Setpoint : FellerValues;
  Actual : FellerValues;
  Status : FellerWords;
  Zone : INT;
  InBand : BOOL;
  Trouble : BOOL;
END_VAR

(* Not FOR, whose body some compilers skip when it counts from 1 to 1. *)
Zone := 1;
WHILE Zone <= ZoneCount DO
  Setpoint[Zone] := SEL(Heat, 0, Temperature);
  Zone := Zone + 1;
END_WHILE;
Controller(BusOk := BusOk, Inputs := Inputs, ZoneCount := ZoneCount, ModeId := ModeId,
           StandbyWord := StandbyWord, Enable := Heat, Standby := Alarm,
           Acknowledge := Acknowledge, Setpoint := Setpoint,
           Outputs => Outputs, Actual => Actual, Status => Status);

InBand := TRUE;
Trouble := Controller.Refused;
Zone := 1;
WHILE Zone <= ZoneCount DO
  InBand := InBand AND Actual[Zone] >= Temperature - Band AND Actual[Zone] <= Temperature + Band;
  Trouble := Trouble OR (Status[Zone] AND AlarmBits) <> WORD#0;
  Zone := Zone + 1;
END_WHILE;

IF Controller.Valid THEN
  Alarm := Trouble OR (Alarm AND NOT Acknowledge);
END_IF;
Release := Heat AND Controller.Valid AND InBand AND NOT Alarm;
END_PROGRAM
