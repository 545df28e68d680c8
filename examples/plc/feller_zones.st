(* Keeps the zones of a Feller controller at the wanted settings, and polls their values, through
   the cyclic image of 20 bytes. Call it once in every scan.

   It reads each setting and writes it only where it differs, since every write wears the EEPROM.
   So a lost bus or a power cycle needs no more than a new round. Values are raw: temperatures are
   in 0.1 degrees on the FP1600 and FP160, and in whole degrees on the FP08 and FP16. *)

TYPE
  FellerImage : ARRAY [0..19] OF BYTE;
  FellerValues : ARRAY [1..120] OF INT;
  FellerWords : ARRAY [1..120] OF WORD;
END_TYPE

FUNCTION_BLOCK FellerZones
VAR_INPUT
  BusOk : BOOL;             (* the master is in data exchange with this device *)
  Inputs : FellerImage;
  ZoneCount : INT := 8;     (* 1 to 120, and no more than the device has *)
  ModeId : INT := 19;       (* the number of MOD: 19 on the FP08 and FP16, else 10 *)
  StandbyWord : INT := 5;   (* its place among the global values: 4 on the FP1600, else 5 *)
  Enable : BOOL;
  Standby : BOOL;
  Acknowledge : BOOL;       (* as it rises, zones that a plausibility check has locked are freed *)
  Setpoint : FellerValues;  (* 0 switches a zone off *)
  Timeout : TIME := T#2s;   (* for one request *)
END_VAR
VAR_OUTPUT
  Outputs : FellerImage;
  Actual : FellerValues;
  Status : FellerWords;
  Valid : BOOL;             (* a whole round has passed since the last trouble *)
  Refused : BOOL;           (* in the last round, the device did not take a request or a setting *)
  TimedOut : BOOL;          (* until the next answer *)
END_VAR
VAR CONSTANT
  (* The requests of a round: the first, and then the others for each group of eight zones. *)
  JobGlobal : INT := 0;
  JobStatus : INT := 1;
  JobActual : INT := 2;
  JobMode : INT := 3;
  JobSetpoint : INT := 4;
END_VAR
VAR
  Job : INT;
  Group : INT;
  Identifier : INT;
  Mask : BYTE;              (* the words to write; 0 for a read *)
  Filled : BOOL;            (* the request stands in the image *)
  Asking : BOOL;            (* and its consistency byte is set *)
  Watch : TON;
  Pressed : R_TRIG;
  Unlock : ARRAY [1..120] OF BOOL;
  Got : ARRAY [1..8] OF INT;
  Wanted : ARRAY [1..8] OF INT;
  InStandby : BOOL;
  SawRefusal : BOOL;
  (* What was written and has not been read back since. It is not written twice. *)
  Tried : ARRAY [0..1023] OF BOOL;
  TriedValue : ARRAY [0..1023] OF INT;
END_VAR
VAR_TEMP
  i : INT;
  Zone : INT;
  Place : INT;
  Compares : BOOL;
  Answered : BOOL;
END_VAR

Pressed(CLK := Acknowledge);
IF Pressed.Q THEN
  FOR i := 1 TO 120 DO
    Unlock[i] := (Status[i] AND WORD#16#10) <> WORD#0;
  END_FOR;
END_IF;

Answered := Asking AND (Inputs[3] AND BYTE#1) <> BYTE#0
            AND Inputs[1] = Outputs[1] AND Inputs[2] = Outputs[2];
Watch(IN := BusOk AND NOT Answered AND NOT Watch.Q, PT := Timeout);

IF NOT BusOk OR Watch.Q THEN
  TimedOut := TimedOut OR Watch.Q;
  Valid := FALSE;
  Filled := FALSE;
  Asking := FALSE;
  Job := JobGlobal;
  Group := 0;
  Mask := BYTE#0;
  SawRefusal := FALSE;
  FOR i := 0 TO 1023 DO
    Tried[i] := FALSE;
  END_FOR;

ELSIF Answered THEN
  TimedOut := FALSE;
  Filled := FALSE;
  Asking := FALSE;
  IF Inputs[0] <> BYTE#3 THEN
    SawRefusal := TRUE;
  END_IF;
  IF Mask <> BYTE#0 OR Inputs[0] <> BYTE#3 THEN
    Mask := BYTE#0;
  ELSE
    FOR i := 1 TO 8 DO
      (* The low byte comes first. *)
      Got[i] := WORD_TO_INT(SHL(BYTE_TO_WORD(Inputs[2 * i + 3]), 8)
                            OR BYTE_TO_WORD(Inputs[2 * i + 2]));
      Zone := 8 * (Group - 1) + i;
      Compares := FALSE;
      IF Job = JobGlobal THEN
        Compares := i = 1 OR i = StandbyWord;
        Wanted[i] := BOOL_TO_INT(SEL(i = 1, Standby, Enable));
        IF i = StandbyWord THEN
          InStandby := Standby OR Got[i] <> 0;
        END_IF;
      ELSIF Zone <= ZoneCount THEN
        IF Job = JobStatus THEN
          Status[Zone] := INT_TO_WORD(Got[i]);
        ELSIF Job = JobActual THEN
          Actual[Zone] := Got[i];
        ELSIF Job = JobSetpoint THEN
          (* In standby, an FP16 may show the standby value in place of the setpoint. *)
          Compares := NOT InStandby AND (Status[Zone] AND WORD#16#60) <> WORD#16#60;
          Wanted[i] := Setpoint[Zone];
          IF Unlock[Zone] THEN
            (* Only a write of the setpoint does that, even one of the same value. *)
            Unlock[Zone] := FALSE;
            Mask := Mask OR SHL(BYTE#1, i - 1);
          END_IF;
        ELSE
          (* An unused zone is switched off, as standby might otherwise heat it. *)
          Compares := TRUE;
          Wanted[i] := SEL(Setpoint[Zone] > 0, 0, 2);
        END_IF;
      END_IF;
      Place := 64 * Group + 8 * Job + i - 1;
      IF Compares AND Got[i] = Wanted[i] THEN
        Tried[Place] := FALSE;
      ELSIF Compares AND Tried[Place] AND TriedValue[Place] = Wanted[i] THEN
        SawRefusal := TRUE;
      ELSIF Compares THEN
        Tried[Place] := TRUE;
        TriedValue[Place] := Wanted[i];
        Mask := Mask OR SHL(BYTE#1, i - 1);
      END_IF;
    END_FOR;
  END_IF;

  IF Mask = BYTE#0 THEN
    IF Job <> JobGlobal AND Job <> JobSetpoint THEN
      Job := Job + 1;
    ELSIF 8 * Group < ZoneCount THEN
      Job := JobStatus;
      Group := Group + 1;
    ELSE
      Job := JobGlobal;
      Group := 0;
      Valid := TRUE;
      Refused := SawRefusal;
      SawRefusal := FALSE;
    END_IF;
  END_IF;

ELSIF NOT Filled THEN
  (* The bus may send the image while it is being copied. So the scan that changes it is never one
     that clears or sets the consistency byte. *)
  IF Job = JobGlobal THEN
    Identifier := 2;
  ELSIF Job = JobStatus THEN
    Identifier := 255;
  ELSIF Job = JobActual THEN
    Identifier := 254;
  ELSIF Job = JobSetpoint THEN
    Identifier := 0;
  ELSE
    Identifier := ModeId;
  END_IF;
  Outputs[0] := SEL(Mask <> BYTE#0, BYTE#1, BYTE#2);
  Outputs[1] := INT_TO_BYTE(Group);
  Outputs[2] := INT_TO_BYTE(Identifier);
  FOR i := 1 TO 8 DO
    Outputs[2 * i + 2] := WORD_TO_BYTE(INT_TO_WORD(Wanted[i]) AND WORD#16#FF);
    Outputs[2 * i + 3] := WORD_TO_BYTE(SHR(INT_TO_WORD(Wanted[i]), 8));
  END_FOR;
  Filled := TRUE;

ELSIF (Inputs[3] AND BYTE#1) = BYTE#0 THEN
  (* The device has seen consistency 0, so no old answer can pass for the next. *)
  Asking := TRUE;
END_IF;

Outputs[3] := SEL(Asking, BYTE#0, SEL(Mask <> BYTE#0, BYTE#16#FF, Mask));
END_FUNCTION_BLOCK
