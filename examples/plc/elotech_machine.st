(* Heats an Elotech controller's zones up, releases the machine when all are in their band, and goes
   to standby on an alarm. It needs elotech_zones.st. Map Inputs and Outputs to the device's module. *)

PROGRAM ElotechMachine
VAR_INPUT
  BusOk : BOOL;
  Inputs : ElotechInputs;
  Heat : BOOL;
  Acknowledge : BOOL;
  ZoneCount : INT := 16;
  Temperature : INT := 2000;  (* in 0.1 degrees *)
  StandbyTemperature : INT := 1200;
  Band : INT := 50;
  OffSetpoint : INT;          (* SP.Lo, where that is above 0 *)
  (* The device's alarms 1 and 2. Leave out one that is on in a cold zone, such as a band. *)
  AlarmBits : BYTE := BYTE#3;
END_VAR
VAR_OUTPUT
  Outputs : ElotechOutputs;
  Release : BOOL;
  Alarm : BOOL;
END_VAR
VAR CONSTANT
  (* A sensor or system error, and a device that is not switched to remote. *)
  ErrorBits : BYTE := BYTE#16#C4;
END_VAR
VAR
  Controller : ElotechZones;
  Setpoint : ElotechValues;
  Settings : ElotechSettings;
  Actual : ElotechValues;
  Status : ElotechBytes;
  Alarms : ElotechBytes;
  Zone : INT;
  InBand : BOOL;
  Trouble : BOOL;
END_VAR

FOR Zone := 1 TO ZoneCount DO
  Setpoint[Zone] := SEL(Heat, 0, Temperature);
  Settings[Zone].Zone := Zone;
  Settings[Zone].Code := BYTE#16#22;  (* setpoint 2 *)
  Settings[Zone].Tenths := INT_TO_DINT(StandbyTemperature);
END_FOR;
Controller(BusOk := BusOk, Inputs := Inputs, ZoneCount := ZoneCount, Standby := Alarm,
           Acknowledge := Acknowledge, Setpoint := Setpoint, OffSetpoint := OffSetpoint,
           Settings := Settings, SettingCount := ZoneCount,
           Outputs => Outputs, Actual => Actual, Status => Status, Alarms => Alarms);

InBand := TRUE;
Trouble := Controller.Refused;
FOR Zone := 1 TO ZoneCount DO
  InBand := InBand AND Actual[Zone] >= Temperature - Band AND Actual[Zone] <= Temperature + Band;
  Trouble := Trouble OR (Status[Zone] AND ErrorBits) <> BYTE#0
             OR (Alarms[Zone] AND AlarmBits) <> BYTE#0;
END_FOR;

IF Controller.Valid THEN
  Alarm := Trouble OR (Alarm AND NOT Acknowledge);
END_IF;
Release := Heat AND Controller.Valid AND InBand AND NOT Alarm;
END_PROGRAM
