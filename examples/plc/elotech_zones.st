(* Runs the zones of an Elotech R2000, R2100 or R2200 through the module "x - channel process +
   parameter". Call it once in every scan. Temperatures are in 0.1 degrees.

   Setpoints and switches go through the process image. The configuration channel reads the listed
   settings in turn, and stores one only where it differs, since every write wears the EEPROM. Its
   answers also show that the device is alive. *)

TYPE
  ElotechOutputs : ARRAY [0..55] OF BYTE;  (* the module has the first 3 * ZoneCount + 8 *)
  ElotechInputs : ARRAY [0..73] OF BYTE;   (* and the first 4 * ZoneCount + 10 *)
  ElotechValues : ARRAY [1..16] OF INT;
  ElotechBytes : ARRAY [1..16] OF BYTE;
  ElotechSetting : STRUCT
    Zone : INT;     (* 1 for a setting of the whole device *)
    Code : BYTE;
    Tenths : DINT;  (* ten times the value, whatever its unit *)
  END_STRUCT;
  ElotechSettings : ARRAY [1..64] OF ElotechSetting;
END_TYPE

FUNCTION_BLOCK ElotechZones
VAR_INPUT
  BusOk : BOOL;               (* the master is in data exchange with this device *)
  Inputs : ElotechInputs;
  ZoneCount : INT := 8;       (* the module's *)
  Standby : BOOL;             (* chooses setpoint 2 *)
  Acknowledge : BOOL;         (* clears a system error, and tries refused settings once more *)
  Setpoint : ElotechValues;   (* 0 switches a zone off *)
  OffSetpoint : INT;          (* sent for such a zone; SP.Lo, where that is above 0 *)
  Settings : ElotechSettings;
  SettingCount : INT;
  OnIsOne : BOOL;             (* the manual's tables say that 0 is on, and its example that 1 is *)
  Timeout : TIME := T#2s;     (* for one instruction *)
END_VAR
VAR_OUTPUT
  Outputs : ElotechOutputs;
  Actual : ElotechValues;
  Status : ElotechBytes;
  Alarms : ElotechBytes;
  Valid : BOOL;               (* a whole round has passed since the last trouble *)
  Refused : BOOL;             (* a setpoint, or in the last round a setting *)
  TimedOut : BOOL;            (* until the next answer *)
END_VAR
VAR
  Number : INT;
  Turn : INT := 1;
  Asking : BOOL;
  Writing : BOOL;
  Watch : TON;
  Pressed : R_TRIG;
  SawRefusal : BOOL;
  SettingRefused : BOOL;
  (* What was written and has not been read back since. It is not written twice. *)
  Tried : ARRAY [1..64] OF BOOL;
  TriedTenths : ARRAY [1..64] OF DINT;
END_VAR
VAR_TEMP
  i : INT;
  Ask : INT;    (* where the channel begins in the outputs *)
  Reply : INT;  (* and in the inputs *)
  Answered : BOOL;
  Got : DINT;
  Mantissa : WORD;
END_VAR

FOR i := 1 TO ZoneCount DO
  (* The high byte comes first. *)
  Mantissa := INT_TO_WORD(SEL(Setpoint[i] <> 0, OffSetpoint, Setpoint[i]));
  Outputs[3 * i - 3] := WORD_TO_BYTE(SHR(Mantissa, 8));
  Outputs[3 * i - 2] := WORD_TO_BYTE(Mantissa AND WORD#16#FF);
  Outputs[3 * i - 1] := BOOL_TO_BYTE((Setpoint[i] <> 0) = OnIsOne) OR SEL(Standby, BYTE#0, BYTE#8)
                        OR SEL(Acknowledge, BYTE#0, BYTE#16#80);
  Actual[i] := WORD_TO_INT(SHL(BYTE_TO_WORD(Inputs[4 * i - 2]), 8)
                           OR BYTE_TO_WORD(Inputs[4 * i - 1]));
  Status[i] := Inputs[4 * i];
  Alarms[i] := Inputs[4 * i + 1];
END_FOR;

Pressed(CLK := Acknowledge);
IF Pressed.Q THEN
  FOR i := 1 TO 64 DO
    Tried[i] := FALSE;
  END_FOR;
END_IF;

Ask := 3 * ZoneCount;
Reply := 4 * ZoneCount + 2;
Answered := Asking AND Inputs[Reply] = Outputs[Ask] AND Inputs[Reply + 1] = Outputs[Ask + 1]
            AND Inputs[Reply + 2] = Outputs[Ask + 2];
Watch(IN := BusOk AND NOT Answered AND NOT Watch.Q, PT := Timeout);

IF NOT BusOk OR Watch.Q THEN
  TimedOut := TimedOut OR Watch.Q;
  Valid := FALSE;
  Asking := FALSE;
  Writing := FALSE;
  Turn := 1;
  SawRefusal := FALSE;
  FOR i := 1 TO 64 DO
    Tried[i] := FALSE;
  END_FOR;
  (* A write that stayed would run again with the next connection. *)
  FOR i := Ask TO Ask + 7 DO
    Outputs[i] := BYTE#0;
  END_FOR;

ELSIF Answered THEN
  TimedOut := FALSE;
  Asking := FALSE;
  IF Writing THEN
    Writing := FALSE;
    SawRefusal := SawRefusal OR Inputs[Reply + 4] <> BYTE#0;
    Tried[Turn] := Inputs[Reply + 4] <> BYTE#7;  (* "not remote" may pass *)
  ELSIF Inputs[Reply + 4] <> Outputs[Ask + 4] THEN
    SawRefusal := TRUE;
  ELSIF Turn <= SettingCount THEN
    Got := INT_TO_DINT(WORD_TO_INT(SHL(BYTE_TO_WORD(Inputs[Reply + 5]), 8)
                                   OR BYTE_TO_WORD(Inputs[Reply + 6]))) * 10;
    (* The last byte is the number of decimal places. *)
    i := BYTE_TO_INT(Inputs[Reply + 7]);
    WHILE i > 0 AND Got <> 0 DO
      Got := Got / 10;
      i := i - 1;
    END_WHILE;
    IF Got = Settings[Turn].Tenths THEN
      Tried[Turn] := FALSE;
    ELSIF (Tried[Turn] AND TriedTenths[Turn] = Settings[Turn].Tenths)
          OR (Status[1] AND BYTE#4) <> BYTE#0 THEN  (* or the device is operated locally *)
      SawRefusal := TRUE;
    ELSE
      Tried[Turn] := TRUE;
      TriedTenths[Turn] := Settings[Turn].Tenths;
      Writing := TRUE;
    END_IF;
  END_IF;

  IF NOT Writing AND Turn < SettingCount THEN
    Turn := Turn + 1;
  ELSIF NOT Writing THEN
    Turn := 1;
    Valid := TRUE;
    SettingRefused := SawRefusal;
    SawRefusal := FALSE;
  END_IF;

ELSIF NOT Asking THEN
  (* Without settings, it asks for zone 1's actual value. *)
  Outputs[Ask + 1] := INT_TO_BYTE(SEL(Turn <= SettingCount, 1, Settings[Turn].Zone));
  Outputs[Ask + 2] := SEL(Writing, BYTE#16#10, BYTE#16#21);
  Outputs[Ask + 4] := SEL(Turn <= SettingCount, BYTE#16#10, Settings[Turn].Code);
  Got := SEL(Writing, DINT#0, TriedTenths[Turn]);
  Outputs[Ask + 7] := BOOL_TO_BYTE(Got MOD 10 <> 0);
  Mantissa := INT_TO_WORD(DINT_TO_INT(SEL(Got MOD 10 <> 0, Got / 10, Got)));
  Outputs[Ask + 5] := WORD_TO_BYTE(SHR(Mantissa, 8));
  Outputs[Ask + 6] := WORD_TO_BYTE(Mantissa AND WORD#16#FF);
  Number := Number MOD 255 + 1;
  Outputs[Ask] := INT_TO_BYTE(Number);
  Asking := TRUE;
END_IF;

Refused := SettingRefused OR (Valid AND (Inputs[0] OR Inputs[1]) <> BYTE#0);
END_FUNCTION_BLOCK
