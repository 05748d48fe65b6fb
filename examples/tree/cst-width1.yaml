flags: sdsnnnnd
